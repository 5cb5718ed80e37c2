#include "sampler/run/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/text/strings.hpp"
#include "model/truncation.hpp"
#include "sampler/plan/first_offsets.hpp"
#include "sampler/plan/schedule.hpp"
#include "sampler/plan/settings.hpp"
#include "sampler/tally/recent_draws.hpp"

namespace compclust {

namespace {

/// Sites and lists in every subteam, partitions, tallies with their batches, and draws as they are saved.
double expected_bytes(const RunHeader& run, const RankGrid& grid, double neighbours, double draws) {
  const PatternInfo& pattern = run.pattern;
  const RunSettings& settings = run.settings;
  const double slots =
      std::min(tally_slots(pattern.point_count), static_cast<std::uint64_t>(neighbours * 0.8));
  const auto batch = static_cast<double>(batch_draws(pattern.point_count / grid.regions));
  const double shared = 60 + 10 * neighbours + (is_flexible(pattern, run.priors) ? 4 : 0) +
                        (pattern.has_measurements() ? sizeof(Measurement) : 0);
  const double each_chain = 6.0 * replica_count(settings) + 1 + 4 * batch + 4 * neighbours +
                            4 * slots * (2 + std::ceil(neighbours / 64));
  return pattern.point_count * (grid.teams * grid.subteams * shared + settings.chains * each_chain) +
         3 * draws * settings.chains * static_cast<double>(bytes_a_draw(run.priors));
}

}  // namespace

std::string forecast(const Communicator& world, const Observations& observations, const RunRequest& request) {
  RunHeader run;
  const PatternInfo& pattern = run.pattern = observations.pattern;
  const Priors& priors = run.priors = resolve_priors(request.model, pattern);
  const RunSettings& settings = run.settings = resolve_settings(request.sampler, request.model, pattern);
  GeometryPlanner planner(world, observations.slice, pattern);
  const Registration registration = find_first_offsets(world, observations.slice, run, planner);
  planner.set_offset_span(registration.span());
  const double radius = planner.first_radius(settings, priors);
  const double neighbours = planner.neighbours_within(radius);
  const RankGrid grid = choose_rank_grid(world.size(), workload_of(run));
  const std::uint64_t draws = target_draws(request.sampler, pattern, priors);
  const auto megabytes = [&](double around) {
    return std::ceil(expected_bytes(run, grid, around, static_cast<double>(draws)) / 1e6);
  };

  std::string text = "Sampler\n";
  text += fmt::format("  chains   {}, each with {}{} sweeps of warm-up and {}{} draws\n", settings.chains,
                      Schedule(settings).shortest_warmup() > 0 ? "at most " : "", settings.warmup,
                      request.sampler.draws ? "" : "at most ", draws);
  text += fmt::format("  r_max    {}{}, with about {:.3g} neighbours a point\n",
                      std::isinf(radius) ? "none" : fmt::format("{:.4g}", radius),
                      settings.r_max_is_automatic ? " at first" : "", neighbours);
  for (std::size_t type = 0; type < registration.offsets.size(); ++type) {
    const Location offset = registration.offsets[type];
    if (offset != Location{})
      text += fmt::format("  offset   of {} starts near {:.3g}, {:.3g}\n", in_quotes(pattern.types[type]),
                          offset.x, offset.y);
  }
  text += fmt::format("  ranks    {}: {} across chains, {} across temperatures, {} across the window\n",
                      world.size(), grid.teams, grid.subteams, grid.regions);
  text += fmt::format("  memory   about {:.0f} MB over all ranks by the last draw", megabytes(neighbours));
  if (settings.r_max_is_automatic && !priors.fixed_sigma) {
    const double most = planner.neighbours_within(
        planner.radius_for(registration.span() + radius_in_sigmas * priors.sigma_max, settings));
    if (most > 1.1 * neighbours) text += fmt::format(", and up to {:.0f} MB if r_max grows", megabytes(most));
  }
  return text + "\n";
}

}  // namespace compclust

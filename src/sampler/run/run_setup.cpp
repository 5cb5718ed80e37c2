#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "compclust/version.hpp"
#include "input/points/observations.hpp"
#include "sampler/checkpoint/coordinator_state.hpp"
#include "sampler/checkpoint/identity.hpp"
#include "sampler/checkpoint/restore_pieces.hpp"
#include "sampler/plan/first_offsets.hpp"
#include "sampler/plan/settings.hpp"
#include "sampler/run/run.hpp"
#include "sampler/sweep/start.hpp"

// How a Run comes to be: afresh, or from its file.

namespace compclust {

namespace {

// Rows of RunHeader::state that belong to no chain.
constexpr const char* offset_span_row = "offset_span";
constexpr const char* closest_pair_row = "closest_pair";

RunHeader asked_header(const Communicator& world, Observations& observations, const RunRequest& request) {
  RunHeader header;
  header.program_version = version();
  header.command = request.command;
  header.pattern = std::move(observations.pattern);
  header.points_digest = digest_points(world, observations.slice);
  header.priors = resolve_priors(request.model, header.pattern);
  header.settings = resolve_settings(request.sampler, request.model, header.pattern);
  header.progress.target_draws = target_draws(request.sampler, header.pattern, header.priors);
  return header;
}

/// The prior of σ, or of σ_z.
struct SpreadPrior {
  const char* name;
  const char* option;
  const char* axes;  ///< As the words after "coincide".
  const char* row;   ///< In the state, where the bottom was set from the data.
  std::optional<double> ModelOptions::*asked_low;
  std::optional<double> Priors::*fixed;
  double Priors::*low;
  double Priors::*high;
};

constexpr SpreadPrior planar_spread{"sigma",
                                    "--sigma-min",
                                    "",
                                    "resolution",
                                    &ModelOptions::sigma_min,
                                    &Priors::fixed_sigma,
                                    &Priors::sigma_min,
                                    &Priors::sigma_max};
constexpr SpreadPrior z_spread{"sigma_z",
                               "--sigma-z-min",
                               " in z",
                               "z_resolution",
                               &ModelOptions::sigma_z_min,
                               &Priors::fixed_sigma_z,
                               &Priors::sigma_z_min,
                               &Priors::sigma_z_max};

/// Coincident points make the posterior improper as σ goes to 0, so its prior must start above that.
void bound_sigma_below(const SpreadPrior& spread, const ModelOptions& options, const Closeness& closeness,
                       RunHeader& header) {
  double& low = header.priors.*spread.low;
  const double high = header.priors.*spread.high;
  if (closeness.closest_pair > 0 || header.priors.*spread.fixed || low > 0) return;
  if (options.*spread.asked_low) {
    throw InputError(
        fmt::format("points of different types coincide{}, so {} 0 gives no proper posterior; give the "
                    "coordinates' resolution, or leave the option out",
                    spread.axes, spread.option));
  }
  low = closeness.resolution > 0 ? std::min(closeness.resolution, high / 10) : high / 1000;
  header.state[spread.row] = {low};
  header.pattern.notes.push_back(
      fmt::format("Some points of different types coincide{}, so the prior on {} starts at the coordinates' "
                  "resolution, taken to be {:.3g}; {} sets another.",
                  spread.axes, spread.name, low, spread.option));
}

/// Zeros in p can cut the partitions into sets that the moves do not connect.
void warn_of_gaps_in_p(RunHeader& header) {
  const std::vector<double>& p = header.priors.fixed_p;
  if (p.empty()) return;
  const auto allowed = std::ranges::count_if(p, [](double share) { return share > 0; });
  const bool has_gap = std::any_of(p.begin(), p.begin() + allowed, [](double share) { return share == 0; });
  if (p.front() == 0 ? allowed > 1 : has_gap && header.settings.kernel != "auto") {
    header.warnings.emplace_back(
        "The zeros in --p may leave partitions that these moves cannot reach, which would make the answer "
        "wrong. "
        "Give each zero below the largest size a small positive value.");
  }
}

void refuse_another_run(const RunHeader& header, const ModelOptions& options, const RunReader& reader) {
  RunHeader asked = header;
  const RunHeader& saved = reader.header();
  for (const SpreadPrior& spread : {planar_spread, z_spread}) {
    if (!(options.*spread.asked_low) && saved.state.contains(spread.row))
      asked.priors.*spread.low = saved.priors.*spread.low;
  }
  const std::vector<std::string> found = differences(asked, saved);
  if (found.empty()) return;
  throw InputError(fmt::format(
      "{}: cannot resume, because this is another run: {}. Repeat the first command, or give another -o",
      reader.path().string(), fmt::join(found, "; ")));
}

/// The saved values replace those that were computed again, which may differ in their last digits.
void adopt_saved(const Communicator& world, const RunReader* reader, RunHeader& header) {
  const std::uint64_t target = header.progress.target_draws;
  if (reader != nullptr) {
    std::string command = std::move(header.command);
    std::vector<std::string> files = std::move(header.pattern.files);  // They go with the rows' origins.
    header = reader->header();
    header.pattern.files = std::move(files);
    header.command = std::move(command);
    header.program_version = version();
  }
  broadcast(world, header.pattern);
  broadcast(world, header.state);
  world.broadcast(header.progress);
  world.broadcast(header.settings.r_max);
  world.broadcast(header.settings.warmup);
  auto shortest_warmup = static_cast<double>(Schedule(header.settings).shortest_warmup());
  world.broadcast(shortest_warmup);
  header.settings.tuning.erase(shortest_warmup_option);
  if (shortest_warmup > 0) header.settings.tuning[shortest_warmup_option] = shortest_warmup;
  for_each_prior([&](PriorField, auto member) { world.broadcast(header.priors.*member); });
  header.progress.target_draws = std::max(target, header.progress.draws);
}

}  // namespace

Run::Run(const Communicator& world, Observations observations, const RunRequest& request, const RunFile& file)
    : header_(asked_header(world, observations, request)),
      rows_(std::move(observations.slice.rows)),
      stops_when_converged_(!request.sampler.draws),
      schedule_(header_.settings),
      layout_(world, workload_of(header_)),
      planner_(world, observations.slice, header_.pattern) {
  if (file.resumes()) {
    resume(request, observations.slice, file);
  } else {
    start(request, observations.slice);
  }
}

Domain Run::make_domain(PointSlice& slice) const {
  SiteShare share = share_with_subteams(layout_, slice);
  slice = {};
  return {layout_.subteam, planner_.geometry(header_), std::move(share)};
}

void Run::start(const RunRequest& request, PointSlice& slice) {
  header_.warnings = header_.pattern.warnings;
  Registration registration = find_first_offsets(world(), slice, header_, planner_);
  planner_.set_offset_span(registration.span());
  if (registration.span() > 0) header_.state[offset_span_row] = {registration.span()};
  header_.settings.r_max = planner_.first_radius(header_.settings, header_.priors);
  Domain domain = make_domain(slice);
  const Closeness closeness = measure_closeness(domain, false);
  header_.state[closest_pair_row] = {closeness.closest_pair};
  bound_sigma_below(planar_spread, request.model, closeness, header_);
  if (header_.pattern.z_density)
    bound_sigma_below(z_spread, request.model, measure_closeness(domain, true), header_);
  if (registration.span() > header_.settings.r_max) {
    header_.warnings.push_back(
        fmt::format("Some types seem to be {:.3g} out of register, which is beyond r_max, so they cannot be "
                    "linked. Give a larger --r-max, or leave it out.",
                    registration.span()));
  }
  warn_of_gaps_in_p(header_);
  team_.emplace(layout_, model_.emplace(header_.pattern, header_.priors), header_.settings, std::move(domain),
                closeness.closest_pair);
  const FirstParameters first(*model_, std::min(planner_.radius_with(1), header_.settings.r_max / 2),
                              std::move(registration));
  for (std::string& note : start_chains(*team_, *model_, header_.settings, first, request.sampler.start)) {
    header_.warnings.push_back(std::move(note));
  }
  team_->profile() = {};
}

void Run::resume(const RunRequest& request, PointSlice& slice, const RunFile& file) {
  world().on_root([&] { refuse_another_run(header_, request.model, *file.saved()); });
  adopt_saved(world(), file.saved(), header_);
  double offset_span = 0;
  Archive::loading_from(header_.state)(offset_span_row, offset_span);
  planner_.set_offset_span(offset_span);
  double closest_pair = 0;
  Archive::loading_from(header_.state)(closest_pair_row, closest_pair);
  team_.emplace(layout_, model_.emplace(header_.pattern, header_.priors), header_.settings,
                make_domain(slice), closest_pair);
  RunProgress& progress = header_.progress;
  if (progress.draws > 0) tallies_.emplace(*team_, header_).restore_sets(file.saved());
  restore_coordinator_state(*team_, *model_, header_, file.saved());
  restore_pieces(*team_, chain_tallies(), header_, file.saved());

  if (stops_when_converged_ && progress.status == RunStatus::converged && has_converged()) return;
  progress.status = RunStatus::running;
  if (progress.draws == progress.target_draws) finish();
}

}  // namespace compclust

#include "compclust/sampler/fit.hpp"

#include <numeric>

#include "input/points/observations.hpp"
#include "sampler/run/job.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {

namespace {

void add_estimates(const std::vector<ChainDraws>& chains, const RunHeader& header, FitResult& result) {
  for (const Quantity& drawn : quantity::parameters(header)) {
    Estimate& estimate = result.parameters[drawn.name];
    estimate.draws = drawn.in(chains);
    estimate.summary = summarise(estimate.draws);
  }
  result.sigma = result.parameters["sigma"];
  result.lambda = result.parameters["lambda"];
  result.n_clusters = result.parameters["n_clusters"];
  for (std::size_t size = 1; size <= header.pattern.types.size(); ++size)
    result.p.push_back(result.parameters[quantity::p(size).name]);
}

void add_links(const LinkRows& rows, const RunHeader& header, std::vector<LinkProbability>& links) {
  const std::size_t chains = header.settings.chains;
  for (std::size_t row = 0; row < rows.a.size(); ++row) {
    const std::uint32_t* counts = &rows.counts[row * chains];
    links.push_back({rows.a[row], rows.b[row],
                     std::accumulate(counts, counts + chains, 0.0) /
                         static_cast<double>(chains * header.progress.draws)});
  }
}

}  // namespace

FitResult fit(const Pattern& pattern, const FitOptions& options) {
  const Communicator world = Communicator::world();
  check_times(options.run_file);
  const std::optional<double> limit = options.run_file.max_time;
  const StopRequest stop(limit ? std::optional(*limit + seconds_since_process_start()) : limit, false);
  RunFile file(world, options.run_file);
  ObservationOptions observation;
  observation.window = options.window;
  observation.density = options.density;
  observation.bandwidth = options.bandwidth;
  observation.z_range = options.z_range;
  Run run(world, observe(world, pattern, observation), {options.model, options.sampler, ""}, file);
  file.release_saved();

  FitResult result;
  result.finished = carry_out(run, file, options.run_file, stop, [](const RunHeader&) {}) == StopReason::none;
  result.converged = run.has_converged();
  const RunHeader& header = run.header();
  result.r_max = header.settings.r_max;
  result.notes = header.pattern.notes;
  result.notes.insert(result.notes.end(), header.warnings.begin(), header.warnings.end());
  add_estimates(run.gather_draws(), header, result);
  run.for_each_piece([&](const RunPiece& piece) { add_links(piece.links, header, result.links); });
  return result;
}

}  // namespace compclust

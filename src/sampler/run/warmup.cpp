#include "sampler/run/warmup.hpp"

#include <vector>

#include "analysis/series.hpp"
#include "compclust/analysis/parameter_summary.hpp"

namespace compclust {

namespace {

/// R-hat is about √(1 + (τ - 1) / n) for settled half-chains of n sweeps and autocorrelation time τ. So this
/// asks for a warm-up of about a dozen τ, and for no drift of more than half a posterior deviation.
constexpr double settled_r_hat = 1.15;

bool have_met(const std::vector<double>& traces, std::size_t chains, std::size_t column) {
  const std::size_t sweeps = traces.size() / chains / Coordinator::trace_width;
  Chains latter(chains);
  for (std::size_t chain = 0; chain < chains; ++chain) {
    for (std::size_t sweep = sweeps / 2; sweep < sweeps; ++sweep)
      latter[chain].push_back(traces[(chain * sweeps + sweep) * Coordinator::trace_width + column]);
  }
  return is_constant(latter) || summarise(latter).r_hat <= settled_r_hat;
}

}  // namespace

bool chains_have_settled(Team& team, std::uint32_t chains) {
  const Communicator& world = team.layout().world;
  std::vector<double> traces;
  for (const Coordinator& coordinator : team.coordinators())
    traces.insert(traces.end(), coordinator.warmup_trace().begin(), coordinator.warmup_trace().end());
  traces = world.gather(traces);
  bool settled = world.is_root();
  for (std::size_t column = 0; settled && column < Coordinator::trace_width; ++column)
    settled = have_met(traces, chains, column);
  return world.any(settled);
}

}  // namespace compclust

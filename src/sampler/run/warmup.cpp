#include "sampler/run/warmup.hpp"

#include <algorithm>
#include <vector>

#include "analysis/convergence.hpp"
#include "analysis/series.hpp"
#include "compclust/analysis/parameter_summary.hpp"

namespace compclust {

namespace {

/// R-hat is about √(1 + (τ - 1) / n) for settled half-chains of n sweeps and autocorrelation time τ. So this
/// asks for a warm-up of about a dozen τ, and for no drift of more than half a posterior deviation.
constexpr double settled_r_hat = 1.15;

/// Below this size, sweeps are cheap enough to follow any excursion.
constexpr std::size_t many_points = 2000;
/// With fewer turnovers than this, the sweeps do well enough.
constexpr double few_turnovers = 3;
/// Times the most merges of a sparse partition. Chains that stay beyond it are spared the rounds' memory.
constexpr double far_from_sparse = 4;
/// As many as make one draw nearly independent of the last.
constexpr double rounds_a_turnover = 8;
/// Rounds times merges, for each point. It keeps their cost near that of a sweep.
constexpr double affordable_work = 2;
/// Odd, since successive updates of the blocks alternate between two orders.
constexpr std::uint32_t sparse_block_period = 15;

SparsePlan plan_for(const Chains& clusters, std::size_t points) {
  std::vector<double> merges = pooled(clusters);
  for (double& each : merges) each = static_cast<double>(points) - each;
  // Given p, the merges are about Poisson. So their variance over their mean tells how often the clusters
  // must turn over for a chain to cross their posterior.
  const double mean = mean_of(merges) + 1;
  double turnovers = variance_of(merges) / mean;
  // Chance can support about √n clusters, on excursions that warm-up may not have seen.
  const bool is_clustered = clustering_is_evident(clusters, points);
  if (!is_clustered && points > many_points) turnovers = std::max(turnovers, std::sqrt(points) / 2);
  if (!(turnovers > few_turnovers)) return {.rounds = points <= few_points ? 1U : 0U};

  const auto most = static_cast<double>(most_sparse_merges(points));
  if (points > few_points && std::ranges::min(merges) > far_from_sparse * most) return {};
  const double sparse_share =
      static_cast<double>(std::ranges::count_if(merges, [&](double each) { return each <= most; })) /
      static_cast<double>(merges.size());
  // A chain that is sparse only on rare visits can afford to cut them short.
  const double rounds = std::min(rounds_a_turnover * turnovers,
                                 affordable_work * static_cast<double>(points) / std::min(mean, most)) /
                        std::max(sparse_share, 0.2);
  return {.rounds = static_cast<std::uint32_t>(rounds),
          .block_period = (sparse_share == 1 && !is_clustered ? sparse_block_period : 1)};
}

}  // namespace

WarmupReview::WarmupReview(Team& team, std::uint32_t chains) : world_(&team.layout().world) {
  std::vector<double> rows;
  for (const Coordinator& coordinator : team.coordinators())
    rows.insert(rows.end(), coordinator.warmup_trace().begin(), coordinator.warmup_trace().end());
  rows = world_->gather(rows);
  const std::size_t sweeps = rows.size() / chains / traces_.size();
  for (std::size_t column = 0; column < traces_.size(); ++column) {
    for (std::size_t chain = 0; chain < chains; ++chain) {
      std::vector<double>& trace = traces_[column].emplace_back();
      for (std::size_t sweep = sweeps / 2; sweep < sweeps; ++sweep)
        trace.push_back(rows[(chain * sweeps + sweep) * traces_.size() + column]);
    }
  }
}

bool WarmupReview::have_settled(std::size_t points) const {
  const auto has_settled = [](const Chains& trace) {
    return is_constant(trace) || summarise(trace).r_hat <= settled_r_hat;
  };
  const auto& [reach, clusters, log_likelihood] = traces_;
  // As in judging convergence, σ is excused where it describes nothing.
  return world_->any(world_->is_root() && has_settled(clusters) && has_settled(log_likelihood) &&
                     (!clustering_is_evident(clusters, points) || has_settled(reach)));
}

SparsePlan WarmupReview::sparse_plan(std::size_t points) const {
  SparsePlan plan;
  if (world_->is_root()) plan = plan_for(traces_[1], points);
  world_->broadcast(plan);
  return plan;
}

}  // namespace compclust

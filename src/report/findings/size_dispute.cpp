#include "report/findings/size_dispute.hpp"

#include <algorithm>

#include "analysis/convergence.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

Interval range_of_means(const Chains& chains) {
  std::vector<double> means(chains.size());
  std::ranges::transform(chains, means.begin(), mean_of);
  return {std::ranges::min(means), std::ranges::max(means)};
}

/// Within a tenth of their middle.
bool agree_in_outline(Interval means) { return means.high - means.low <= 0.1 * (means.high + means.low); }

bool is_disputed(const RunSet& runs, std::size_t size) {
  Chains occurs = quantity::y(size).in(runs.chains());
  for (std::vector<double>& chain : occurs) {
    for (double& points : chain) points = std::min(points, 1.0);
  }
  const Interval share = range_of_means(occurs);
  return share.high - share.low > 0.5;
}

}  // namespace

std::optional<SizeDispute> find_size_dispute(const RunSet& runs) {
  const Priors& priors = runs.header().priors;
  if (!priors.fixed_p.empty() || static_cast<double>(runs.shortest_chain()) < ess_threshold) return {};
  SizeDispute dispute{.sizes = {},
                      .sigma = range_of_means(quantity::sigma().in(runs.chains())),
                      .clustered_points = range_of_means(quantity::clustered_points().in(runs.chains()))};
  const auto finds_clustering = [&](const std::vector<double>& n_clusters) {
    return clustering_is_evident({n_clusters}, runs.pattern().point_count);
  };
  if (!agree_in_outline(dispute.sigma) || !agree_in_outline(dispute.clustered_points) ||
      !std::ranges::all_of(quantity::n_clusters().in(runs.chains()), finds_clustering))
    return {};
  for (std::size_t size = 3; size <= priors.alpha.size(); ++size) {
    if (priors.alpha[size - 1] < ample_p_prior && is_disputed(runs, size)) dispute.sizes.push_back(size);
  }
  return dispute.sizes.empty() ? std::nullopt : std::optional(dispute);
}

}  // namespace compclust

#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

/// How often exactly these points, and no other, formed a cluster.
struct ClusterProbability {
  std::vector<PointNumber> members;  ///< Rising.
  double probability = 0;            ///< The share of the draws in which it was counted.
  double probability_high = 0;       ///< With every draw added in which a full tally may have missed it.
};

struct LikeliestClusters {
  std::vector<ClusterProbability> best;  ///< The likeliest first; equals in the order of their members.
  std::size_t more_likely_than_not = 0;  ///< Among all clusters.
};

LikeliestClusters likeliest_clusters(const RunSet& runs, std::size_t most);

/// All in that order, holding about `held` at a time: the files are read once more for each such batch.
void for_each_cluster_by_probability(const RunSet& runs, double min_probability,
                                     const std::function<void(const ClusterProbability&)>& visit,
                                     std::size_t held = 2'000'000);

}  // namespace compclust

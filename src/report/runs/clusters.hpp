#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

/// How often exactly these points, and no other, formed a cluster.
struct ClusterProbability {
  std::vector<PointNumber> members;  ///< Rising.
  double probability = 0;            ///< The share of the draws in which it was counted.
  double probability_high = 0;       ///< With every draw added in which a full tally may have missed it.
};

using ClusterVisitor =
    std::function<void(std::span<const PointNumber> members, double probability, double high)>;

/// Every cluster of two or more that was counted, in the order of their members.
void for_each_cluster(const RunSet& runs, const ClusterVisitor& visit);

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

#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "analysis/series.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// A number that every draw has, under the name that results give it.
struct Quantity {
  std::string name;
  std::function<double(const ChainDraws& chain, std::size_t draw)> value;

  [[nodiscard]] Chains in(const RunSet& runs) const;
  /// The first draws of every chain, as many as the shortest has.
  [[nodiscard]] Chains in_equal_chains(const RunSet& runs) const;
};

namespace quantity {

Quantity sigma();
Quantity lambda();
Quantity n_clusters();
Quantity p(std::size_t size);
/// The points in clusters of this size.
Quantity y(std::size_t size);
/// The points that are not alone, and the clusters that hold them.
Quantity clustered_points();
Quantity proper_clusters();
Quantity log_posterior();
Quantity acceptance_rate();
Quantity reference_distance();

/// sigma, lambda, n_clusters, and then p and Y for these sizes of cluster.
std::vector<Quantity> parameters(const std::vector<std::size_t>& sizes);
/// The same for every size.
std::vector<Quantity> parameters(const PatternInfo& pattern);

}  // namespace quantity

}  // namespace compclust

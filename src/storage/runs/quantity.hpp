#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "analysis/convergence.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// A number that every draw has, under the name that results give it.
struct Quantity {
  std::string name;
  std::function<double(const ChainDraws& chain, std::size_t draw)> value;

  [[nodiscard]] Chains in(std::span<const ChainDraws> chains) const;
  /// The first draws of every chain, as many as the shortest has.
  [[nodiscard]] Chains in_equal_chains(std::span<const ChainDraws> chains) const;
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

/// Every parameter, n_clusters and Y. Of those by size, only these sizes, if any are given.
std::vector<Quantity> parameters(const RunHeader& run, std::span<const std::size_t> sizes = {});

}  // namespace quantity

/// All but the links.
ConvergenceEvidence convergence_evidence(const RunHeader& run, std::span<const ChainDraws> chains);

}  // namespace compclust

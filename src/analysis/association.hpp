#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "analysis/series.hpp"

namespace compclust {

/// What association needs of one partition.
struct AssociationDraw {
  std::span<const std::uint32_t> y;  ///< The points in clusters of each size.
  /// The clusters that hold both of the types a < b.
  std::function<std::uint32_t(std::size_t a, std::size_t b)> clusters_with;
};

/// How two types go together (section 5 of the paper).
struct Association {
  std::size_t a = 0;
  std::size_t b = 0;
  double association = undefined;       ///< Pr[A and B] / (Pr[A] Pr[B]) for a cluster taken at random.
  double relative_to_null = undefined;  ///< Undefined when no draw has a cluster.
  Interval interval;                    ///< The central 95 % of that ratio from draw to draw.
  double clusters = undefined;          ///< The mean number that hold both.
  /// The Poisson chance of so many under the null. It is cautious: a posterior mean varies less than a count.
  double p_value = undefined;
};

/// Every pair of types, the highest relative to its null first.
std::vector<Association> type_associations(const std::vector<std::uint64_t>& type_counts,
                                           const std::vector<AssociationDraw>& draws);

/// Whether a pair stands out at level 0.05, allowing for the number of pairs (Bonferroni).
bool exceeds_chance(const Association& pair, std::size_t pairs);

}  // namespace compclust

#pragma once

#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "model/parameters.hpp"
#include "spatial/measurement.hpp"

namespace compclust {

/// A whole pattern, with one partition of it.
struct HeldPartition {
  std::vector<Point> points;
  std::vector<Measurement> measurements;  ///< One for each point, or none.
  std::vector<PointNumber> leads;         ///< For each point, the lowest member of its cluster.
};

/// Whether points of one type can take each other's places, round a cycle of any length, to give a partition
/// with over `least_odds` times the weight of this one. Lone points take part. Such a cycle changes no
/// cluster's set of types, so λ, p and the marks cancel; g is taken to cancel too.
[[nodiscard]] bool has_rival(const HeldPartition& held, const Parameters& parameters, double r_max,
                             double least_odds);

}  // namespace compclust

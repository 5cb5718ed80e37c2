#pragma once

#include <array>
#include <cstdint>

#include "spatial/location.hpp"

namespace compclust {

/// 1/s for every cluster size, and 0 for an empty one.
inline constexpr auto reciprocals = [] {
  std::array<double, 2 * max_types + 1> values{};
  for (std::size_t size = 1; size < values.size(); ++size) values[size] = 1 / static_cast<double>(size);
  return values;
}();

/// What the cluster factor needs to know of a set of points, which may be empty. δ² is not kept: a move needs
/// only its change, which joining_spread() gives.
struct ClusterSummary {
  Location sum;
  std::uint32_t size = 0;

  static ClusterSummary of(Location point) { return {point, 1}; }
  [[nodiscard]] Location centroid() const { return sum * reciprocals[size]; }

  friend ClusterSummary operator+(const ClusterSummary& a, const ClusterSummary& b) {
    return {a.sum + b.sum, a.size + b.size};
  }
  friend ClusterSummary operator-(const ClusterSummary& a, const ClusterSummary& b) {
    return {a.sum - b.sum, a.size - b.size};
  }
};

/// δ²(A ∪ B) - δ²(A) - δ²(B).
inline double joining_spread(const ClusterSummary& a, const ClusterSummary& b) {
  return a.size * b.size * reciprocals[a.size + b.size] * squared_distance(a.centroid(), b.centroid());
}

}  // namespace compclust

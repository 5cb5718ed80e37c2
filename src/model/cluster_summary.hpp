#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "model/type_set.hpp"
#include "spatial/location.hpp"

namespace compclust {

/// 1/s for every cluster size, and 0 for an empty one.
inline constexpr auto reciprocals = [] {
  std::array<double, 2 * max_types + 1> values{};
  for (std::size_t size = 1; size < values.size(); ++size) values[size] = 1 / static_cast<double>(size);
  return values;
}();

/// What the paper's cluster factor needs to know of a set of points, which may be empty. δ² is not kept: a
/// move needs only its change, which added_squares() gives.
struct ClusterSummary {
  Location sum;
  std::uint32_t size = 0;

  [[nodiscard]] Location centroid() const { return sum * reciprocals[size]; }

  friend ClusterSummary operator+(const ClusterSummary& a, const ClusterSummary& b) {
    return {a.sum + b.sum, a.size + b.size};
  }
  friend ClusterSummary operator-(const ClusterSummary& a, const ClusterSummary& b) {
    return {a.sum - b.sum, a.size - b.size};
  }
};

/// δ²(A ∪ B) - δ²(A) - δ²(B).
inline double added_squares(const ClusterSummary& a, const ClusterSummary& b) {
  return a.size * b.size * reciprocals[a.size + b.size] * squared_distance(a.centroid(), b.centroid());
}

/// Where the members of a cluster put its centre: normal about a mean, with one variance for x and y.
struct Centre {
  Location mean;
  double variance = 0;
  double z = 0;
  double z_variance = 0;  ///< 0 in the plane.

  /// Given the members of both.
  friend Centre operator*(const Centre& a, const Centre& b) {
    const double pull = a.variance / (a.variance + b.variance);
    Centre both{a.mean + (b.mean - a.mean) * pull, b.variance * pull};
    if (a.z_variance == 0) return both;
    const double z_pull = a.z_variance / (a.z_variance + b.z_variance);
    both.z = a.z + (b.z - a.z) * z_pull;
    both.z_variance = b.z_variance * z_pull;
    return both;
  }
};

/// The same for the flexible model. Nothing is taken from one: where members' weights differ by many orders,
/// a difference would keep no digit.
struct FlexibleSummary : ClusterSummary {
  TypeSet types = 0;  ///< 0 unless the marks are learnt.
  GroupIndex group = 0;
  double z_sum = 0;
  Centre centre{};

  friend FlexibleSummary operator+(const FlexibleSummary& a, const FlexibleSummary& b) {
    if (a.size == 0 || b.size == 0) return a.size == 0 ? b : a;
    return {
        {a.sum + b.sum, a.size + b.size}, a.types | b.types, a.group, a.z_sum + b.z_sum, a.centre * b.centre};
  }
  friend FlexibleSummary operator-(const FlexibleSummary&, const FlexibleSummary&) = delete;
};

/// -2 log of the normal density of the gap between two centres, without its powers of 2π. Joining two parts
/// multiplies h by that density.
inline double deviance_between(const Centre& a, const Centre& b) {
  const double variance = a.variance + b.variance;
  const double planar = squared_distance(a.mean, b.mean) / variance;
  const double z_variance = a.z_variance + b.z_variance;
  if (z_variance == 0) return planar + 2 * std::log(variance);
  return planar + (a.z - b.z) * (a.z - b.z) / z_variance + 2 * std::log(variance * std::sqrt(z_variance));
}

}  // namespace compclust

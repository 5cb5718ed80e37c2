#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <optional>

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

  void operator+=(const ClusterSummary& other) {
    sum = sum + other.sum;
    size += other.size;
  }
  void operator-=(const ClusterSummary& other) {
    sum = sum - other.sum;
    size -= other.size;
  }
  /// Becomes `other`, field by field: a whole copy of a value that was just put together stalls the
  /// processor.
  void assign(const ClusterSummary& other) {
    sum = {other.sum.x, other.sum.y};
    size = other.size;
  }
};

/// δ²(A ∪ B) - δ²(A) - δ²(B).
inline double added_squares(const ClusterSummary& a, const ClusterSummary& b) {
  return a.size * b.size * reciprocals[a.size + b.size] * squared_distance(a.centroid(), b.centroid());
}

/// The change in δ² when one point takes the place of another, which is a member of the cluster.
inline std::optional<double> replacing_spread(const ClusterSummary& cluster, const ClusterSummary& leaving,
                                              const ClusterSummary& coming) {
  const Location step = coming.sum - leaving.sum;
  return 2 * dot(leaving.sum - cluster.centroid(), step) +
         (1 - reciprocals[cluster.size]) * squared_length(step);
}

/// Where the members of a cluster put its centre: normal about a mean, with one variance for x and y.
struct Centre {
  Location mean;
  double variance = 0;
  double z = 0;
  double z_variance = 0;  ///< 0 in the plane.

  /// Takes in the members of another.
  void operator*=(const Centre& other) {
    const double pull = variance / (variance + other.variance);
    mean = mean + (other.mean - mean) * pull;
    variance = other.variance * pull;
    if (z_variance == 0) return;
    const double z_pull = z_variance / (z_variance + other.z_variance);
    z += (other.z - z) * z_pull;
    z_variance = other.z_variance * z_pull;
  }
};

/// The same for the flexible model. Nothing is taken from one: where members' weights differ by many orders,
/// a difference would keep no digit.
struct FlexibleSummary : ClusterSummary {
  TypeSet types = 0;  ///< 0 unless the marks are learnt.
  GroupIndex group = 0;
  double z_sum = 0;
  Centre centre{};

  [[gnu::always_inline]] void operator+=(const FlexibleSummary& other) {
    if (other.size == 0) return;
    if (size == 0) return assign(other);
    ClusterSummary::operator+=(other);
    types |= other.types;
    z_sum += other.z_sum;
    centre *= other.centre;
  }
  void operator-=(const FlexibleSummary&) = delete;
  [[gnu::always_inline]] void assign(const FlexibleSummary& other) {
    ClusterSummary::assign(other);
    types = other.types;
    group = other.group;
    z_sum = other.z_sum;
    centre = {{other.centre.mean.x, other.centre.mean.y},
              other.centre.variance,
              other.centre.z,
              other.centre.z_variance};
  }
};

template <std::derived_from<ClusterSummary> Summary>
[[gnu::always_inline]] inline Summary operator+(const Summary& a, const Summary& b) {
  Summary both;
  both.assign(a);
  both += b;
  return both;
}

/// -2 log of the normal density of the gap between two centres, without its powers of 2π. Joining two parts
/// multiplies h by that density.
inline double deviance_between(const Centre& a, const Centre& b) {
  const double variance = a.variance + b.variance;
  const double planar = squared_distance(a.mean, b.mean) / variance;
  const double z_variance = a.z_variance + b.z_variance;
  if (z_variance == 0) return planar + 2 * std::log(variance);
  return planar + (a.z - b.z) * (a.z - b.z) / z_variance + 2 * std::log(variance * std::sqrt(z_variance));
}

/// The change in -2 log h when one point takes the place of a member of its type. Nothing where that needs
/// the other members: the two differ in their errors, or so outweigh the rest that no digit of those is left.
inline std::optional<double> replacing_spread(const FlexibleSummary& cluster, const FlexibleSummary& leaving,
                                              const FlexibleSummary& coming) {
  const Centre& all = cluster.centre;
  const Centre& from = leaving.centre;
  const Centre& to = coming.centre;
  constexpr double most_of_weight = 1 - 1e-4;
  const double outweighing = cluster.size == 1 ? 1 : most_of_weight;
  if (from.variance != to.variance || from.z_variance != to.z_variance ||
      all.variance > outweighing * from.variance || all.z_variance > outweighing * from.z_variance)
    return {};
  const double weight = 1 / from.variance;
  const Location step = to.mean - from.mean;
  const double planar =
      weight * (2 * dot(from.mean - all.mean, step) + (1 - weight * all.variance) * squared_length(step));
  if (from.z_variance == 0) return planar;
  const double rise = to.z - from.z;
  return planar +
         rise * (2 * (from.z - all.z) + (1 - all.z_variance / from.z_variance) * rise) / from.z_variance;
}

}  // namespace compclust

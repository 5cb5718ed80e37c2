#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "spatial/location.hpp"
#include "spatial/site.hpp"
#include "spatial/smoothing/kernel_density.hpp"

namespace compclust {

/// What the spreads and offsets of the flexible model need to know of a partition: how the members of its
/// clusters lie, either in the plane or along z. Along z, a Location has only an x.
///
/// Where the points have no errors of their own, all clusters with the same types can be pooled into one, at
/// their mean positions. Else each rank holds its own clusters, and every sum over them is collective.
class Scatter {
 public:
  struct Member {
    Location at;
    double squared_error = 0;
    TypeIndex type = 0;
  };

  /// By type.
  struct Terms {
    std::vector<double> variances;
    std::vector<Location> offsets;
  };

  /// How the members of one type lie from where the rest of their clusters put the centre.
  struct Residual {
    double count = 0;
    double variance = 0;  ///< Of the gap on each axis, besides the type's own.
    Location mean_gap;
    double variation = 0;  ///< The squared distances of the gaps from their mean.
  };

  /// `sum` adds over the ranks that share the clusters.
  Scatter(int axes, std::size_t types, SumOverRanks sum)
      : axes_(axes), sum_(std::move(sum)), holding_(types) {}

  /// A point as a member, from the cluster's first.
  [[nodiscard]] Member place(const Site& site, const Measurement& measurement, Location first,
                             const Measurement& first_measurement) const {
    const auto type = static_cast<TypeIndex>(site.type);
    if (axes_ == 2) return {site - first, measurement.error * measurement.error, type};
    return {{measurement.z - first_measurement.z, 0}, measurement.z_error * measurement.z_error, type};
  }

  void clear();
  /// `count` clusters of two or more. If that is over 1, `variations` has for each pair of members, in the
  /// order of pair_place(), the squared distances of the pair's gaps from their mean.
  void add(std::span<const Member> members, double count = 1, std::span<const double> variations = {});
  static constexpr std::size_t pair_place(std::size_t a, std::size_t b) {
    return std::max(a, b) * (std::max(a, b) - 1) / 2 + std::min(a, b);
  }

  /// β Σ log h(C), without its powers of 2π. Collective, as are the next two.
  [[nodiscard]] double log_likelihood(const Terms& terms, double power) const;
  /// The part of it that depends on the variance of the type that has these residuals.
  [[nodiscard]] double log_likelihood(std::span<const Residual> residuals, double variance,
                                      double power) const;
  struct MeanGap {
    double precision = 0;
    Location gap;
  };
  /// The weighted mean of the residuals, which is how far the type's offset would best move.
  [[nodiscard]] MeanGap mean_gap(std::span<const Residual> residuals, double variance) const;
  void list_residuals(TypeIndex type, const Terms& terms, std::vector<Residual>& residuals) const;

  /// The derivatives of Σ log h(C) in the types' variances, each of which is taken as its own unit.
  struct Score {
    std::vector<double> slopes;
    // The second derivatives, negated, row by row.
    std::vector<double> expected_information;
    std::vector<double> observed_information;
  };
  /// Collective.
  [[nodiscard]] Score score(const Terms& terms) const;

  /// The same in the types' offsets, each in units of the root of its type's variance. It is exactly
  /// quadratic.
  struct OffsetScore {
    std::vector<Location> slopes;
    std::vector<double> information;  ///< Row by row, and the same for each axis.
  };
  /// Collective.
  [[nodiscard]] OffsetScore offset_score(const Terms& terms) const;

  [[nodiscard]] int axes() const { return axes_; }

 private:
  struct Cluster {
    double count;
    std::uint32_t first_member;
    std::uint32_t size;
    std::uint32_t first_variation;
  };

  /// Of a cluster's members but the one at `left_out`.
  struct Weighing;
  [[nodiscard]] Weighing weigh(const Cluster& cluster, const Terms& terms, std::uint32_t left_out) const;

  /// The sum over the cluster's other members of w_i times their variation from the one at `place`.
  [[nodiscard]] double variation_from(const Cluster& cluster, const Terms& terms, std::uint32_t place) const;

  int axes_;
  SumOverRanks sum_;
  std::vector<Cluster> clusters_;
  std::vector<Member> members_;
  std::vector<double> variations_;
  /// For each type, the clusters that hold it and its place among their members.
  std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> holding_;
};

}  // namespace compclust

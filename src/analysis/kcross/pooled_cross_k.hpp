#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "analysis/kcross/cross_k.hpp"
#include "analysis/kcross/strauss.hpp"
#include "spatial/by_group.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// A pattern's points, group by group. Only the types that occur in a group have an entry.
using PointsByGroup = std::vector<PointsByType>;

/// The cross-type K functions of a pattern and of its null patterns. Each group is estimated and simulated
/// in its own window, and counts by the close pairs that it would have by chance: n_a n_b / |W|.
/// Every set of K functions has each pair of types', by type_pair_number(), and last their weighted average.
class PooledCrossK {
 public:
  /// The pattern must outlive this. With a bandwidth of 0, the types follow the pattern's density.
  PooledCrossK(const PatternInfo& pattern, std::span<const GroupPoints> groups, double bandwidth,
               double max_distance, std::size_t steps);

  [[nodiscard]] Curve distances() const { return groups_.front().estimator.distances(); }
  [[nodiscard]] bool smooths() const;
  [[nodiscard]] const PointsByGroup& observed() const { return observed_; }
  /// Independent types, each with as many points in each group as were observed.
  [[nodiscard]] PointsByGroup independent(const std::optional<Strauss>& strauss, Random random) const;
  [[nodiscard]] Strauss fit_strauss(std::span<const double> radii, std::span<const double> gammas,
                                    Random random) const;

  /// With each type's own intensity, estimated afresh.
  [[nodiscard]] std::vector<Curve> k_functions(const PointsByGroup& pattern) const;
  /// Of the observed places, with constant intensities: relabelling needs no others, and uneven weights cost
  /// it power. Given a generator, the types are shuffled within each group.
  [[nodiscard]] std::vector<Curve> labelled_k_functions(std::optional<Random> random = {}) const;

  /// Of each L function under the null, for k_functions() or else labelled_k_functions().
  [[nodiscard]] std::vector<double> least_sd_of_l(bool is_labelled) const;

 private:
  struct Frame {
    TypeIntensities intensities;
    CrossK estimator;
    double area = 0;
    double weight = 1;             ///< Of a pair of its points: inverse to the area.
    bool is_bounding_box = false;  ///< Whether the window was drawn round the points.
  };

  /// Sums, over the groups with their weights, the products of a value for each of two types.
  [[nodiscard]] std::vector<double> pooled_products(auto value_of) const;
  /// `fill` gives a group's points and their intensities.
  [[nodiscard]] std::vector<Curve> pooled(auto fill) const;

  std::size_t types_;
  double unit_area_ = 0;  ///< That of a window whose weight is 1.
  PointsByGroup observed_;
  std::vector<Frame> groups_;
  std::vector<double> pair_weights_;
};

/// The types' points end to end.
[[nodiscard]] std::vector<Point> joined(const PointsByType& by_type);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/kcross/deviation_test.hpp"
#include "analysis/kcross/strauss.hpp"
#include "spatial/pattern_info.hpp"

// The test of section 2.3 of Zanella (2015): do points of different types lie closer than chance allows?

namespace compclust {

enum class NullModel { poisson, strauss, labels };

/// At which the verdict and the remarks are given.
inline constexpr double kcross_level = 0.05;

struct KcrossOptions {
  int simulations = 99;
  double min_distance = 0;  ///< Deviations count from here up.
  std::optional<double> max_distance{};
  /// Whether the user chose the pattern's bandwidth; if not, the test takes one that suits it.
  bool keep_bandwidth = false;
  NullModel null = NullModel::poisson;
  std::optional<double> strauss_radius{};  ///< Fitted when unset; likewise gamma.
  std::optional<double> strauss_gamma{};
  std::uint64_t seed = 1;
};

/// Whether an attraction is shared by points of equal types, as it is when the points merely crowd.
struct EqualTypes {
  double distance = 0;         ///< Where different types attract most.
  double ratio = 1;            ///< The pairs of equal types within it, over their mean under the null.
  double different_ratio = 1;  ///< The same for different types.
  bool attract = false;        ///< Whether `ratio` is above 1 beyond doubt.
  double labels_p_value = 1;   ///< Of the overall test against relabelling.

  /// The test can also reject on its weights alone, as at a sharp edge of the density; both ratios are then
  /// near 1.
  [[nodiscard]] bool attract_as_much() const {
    return labels_p_value > kcross_level && (attract || ratio > 0.97 * different_ratio);
  }
};

struct KcrossResult {
  double bandwidth = 0;  ///< Of the types' intensities; 0 where the density was given.
  std::optional<Strauss> strauss;
  Curve r;
  std::vector<Curve> k;                   ///< Observed, by type_pair_number(), and last the weighted average.
  DeviationTests tests;                   ///< Of the L functions, in the same order.
  std::optional<EqualTypes> equal_types;  ///< Only if a null of independent types is rejected.
  std::vector<std::string> warnings;
};

/// Collective. Every rank gives all the points, and gets the same result on any number of ranks.
/// Throws InputError for options that make no sense for this pattern.
[[nodiscard]] KcrossResult kcross(const PatternInfo& pattern, std::span<const Point> points,
                                  const KcrossOptions& options, const SimulationRanks& ranks = {});

}  // namespace compclust

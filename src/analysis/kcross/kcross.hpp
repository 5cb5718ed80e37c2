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

enum class NullModel { poisson, strauss };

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

struct KcrossResult {
  double bandwidth = 0;  ///< Of the types' intensities; 0 where the density was given.
  std::optional<Strauss> strauss;
  Curve r;
  std::vector<Curve> k;  ///< Observed, by type_pair_number(), and last the weighted average.
  DeviationTests tests;  ///< Of the L functions, in the same order.
  std::vector<std::string> warnings;
};

/// Collective. Every rank gives all the points, and gets the same result on any number of ranks.
/// Throws InputError for options that make no sense for this pattern.
[[nodiscard]] KcrossResult kcross(const PatternInfo& pattern, std::span<const Point> points,
                                  const KcrossOptions& options, const SimulationRanks& ranks = {});

}  // namespace compclust

#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "analysis/kcross/cross_k.hpp"
#include "spatial/smoothing/kernel_density.hpp"

// Monte Carlo tests of D = max over r of L(r) − E L(r) (Grabarnik, Myllymäki and Stoyan 2011).

namespace compclust {

/// The ranks that share the simulations. By default, this process alone.
struct SimulationRanks {
  int rank = 0;
  int size = 1;
  SumOverRanks sum = [](std::span<std::int64_t> /*values*/) {};
};

struct DeviationTest {
  Curve expected;           ///< E L under the null.
  Curve centred;            ///< The observed L − E L.
  std::size_t peak = 0;     ///< The step at which `centred` is D.
  double standardised = 0;  ///< D in standard deviations of L.
  double p_value = 1;
  double adjusted_p_value =
      1;  ///< For the number of pairs, by Westfall and Young's (1993) maximum statistic.

  [[nodiscard]] double deviation() const { return centred[peak]; }
};

struct DeviationTests {
  std::vector<DeviationTest> pairs;
  DeviationTest overall;
  Curve lower;  ///< The pointwise 95 % envelope of the overall L − E L.
  Curve upper;
  double critical_deviation = 0;  ///< An overall D above this has p ≤ 0.05. Infinite under 19 simulations.
};

struct DeviationProblem {
  std::vector<Curve> observed;   ///< L for each pair, and last the overall one.
  std::vector<double> least_sd;  ///< Of each L under the null; for a rare pair, simulations cannot tell it.
  std::size_t first_step = 0;    ///< Deviations count from here up.
  int simulations = 99;
  /// The same curves for the null pattern of this number.
  std::function<std::vector<Curve>(int)> simulate;
};

/// Collective. E L comes from further simulations of its own, at most 99, so no pair's curves need be kept.
[[nodiscard]] DeviationTests test_deviations(const DeviationProblem& problem, const SimulationRanks& ranks);

}  // namespace compclust

#include "analysis/kcross/deviation_test.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace compclust {
namespace {

/// The mean of an L function under the null, and its largest standard deviation at any distance.
struct NullMoments {
  Curve mean;
  double sd = 0;
};

std::vector<NullMoments> null_moments(const DeviationProblem& problem, const SimulationRanks& ranks) {
  // Sums are in fixed point, so that they do not depend on which rank made which pattern.
  constexpr double ticks_per_sd = 0x1p16;
  const int count = std::min(problem.simulations, 99);
  const std::size_t steps = problem.observed.front().size();
  std::vector<std::int64_t> sums(problem.observed.size() * steps);
  std::vector<std::int64_t> squares(sums.size());
  for (int pattern = ranks.rank; pattern < count; pattern += ranks.size) {
    const std::vector<Curve> curves = problem.simulate(-1 - pattern);
    for (std::size_t at = 0; at < sums.size(); ++at) {
      const double value = curves[at / steps][at % steps] / problem.least_sd[at / steps];
      sums[at] += std::llround(value * ticks_per_sd);
      squares[at] += std::llround(value * value * ticks_per_sd);
    }
  }
  ranks.sum(sums);
  ranks.sum(squares);
  std::vector<NullMoments> moments(problem.observed.size());
  for (std::size_t at = 0; at < sums.size(); ++at) {
    const double mean = static_cast<double>(sums[at]) / (ticks_per_sd * count);
    const double variance = static_cast<double>(squares[at]) / (ticks_per_sd * count) - mean * mean;
    NullMoments& curve = moments[at / steps];
    curve.mean.push_back(mean * problem.least_sd[at / steps]);
    curve.sd = std::max(curve.sd, std::sqrt(std::max(variance, 1.0)) * problem.least_sd[at / steps]);
  }
  return moments;
}

/// All of a test but its expected curve and its p-values.
DeviationTest deviation_of(Curve l, const NullMoments& null, std::size_t first_step) {
  DeviationTest test;
  for (std::size_t step = 0; step < l.size(); ++step) l[step] -= null.mean[step];
  test.peak = std::max_element(l.begin() + static_cast<std::ptrdiff_t>(first_step), l.end()) - l.begin();
  test.centred = std::move(l);
  test.standardised = test.deviation() / null.sd;
  return test;
}

/// A value a simulation, each set on one rank, so that a sum of their bits gathers them.
class SimulatedValues {
 public:
  explicit SimulatedValues(int simulations) : bits_(simulations) {}

  void set(int simulation, double value) { bits_[simulation] = std::bit_cast<std::int64_t>(value); }

  /// Collective.
  std::vector<double> sorted(const SimulationRanks& ranks) && {
    ranks.sum(bits_);
    std::vector<double> values;
    for (const std::int64_t bits : bits_) values.push_back(std::bit_cast<double>(bits));
    std::ranges::sort(values);
    return values;
  }

 private:
  std::vector<std::int64_t> bits_;
};

}  // namespace

DeviationTests test_deviations(const DeviationProblem& problem, const SimulationRanks& ranks) {
  const int count = problem.simulations;
  const std::vector<NullMoments> moments = null_moments(problem, ranks);
  std::vector<DeviationTest> tests;
  for (std::size_t curve = 0; curve < moments.size(); ++curve) {
    tests.push_back(deviation_of(problem.observed[curve], moments[curve], problem.first_step));
    tests.back().expected = moments[curve].mean;
  }

  std::vector<std::int64_t> as_extreme(tests.size());
  SimulatedValues most_extreme_pairs(count);
  SimulatedValues overall_deviations(count);
  std::vector<SimulatedValues> overall_curves(tests.back().centred.size(), SimulatedValues(count));
  for (int pattern = ranks.rank; pattern < count; pattern += ranks.size) {
    std::vector<Curve> curves = problem.simulate(pattern);
    double most_extreme = -std::numeric_limits<double>::infinity();
    DeviationTest null;
    for (std::size_t curve = 0; curve < tests.size(); ++curve) {
      null = deviation_of(std::move(curves[curve]), moments[curve], problem.first_step);
      if (null.standardised >= tests[curve].standardised) ++as_extreme[curve];
      if (curve + 1 < tests.size()) most_extreme = std::max(most_extreme, null.standardised);
    }
    most_extreme_pairs.set(pattern, most_extreme);
    overall_deviations.set(pattern, null.deviation());
    for (std::size_t step = 0; step < null.centred.size(); ++step)
      overall_curves[step].set(pattern, null.centred[step]);
  }

  ranks.sum(as_extreme);
  const std::vector<double> maxima = std::move(most_extreme_pairs).sorted(ranks);
  const auto p_value = [&](std::int64_t others) { return static_cast<double>(others + 1) / (count + 1); };
  for (std::size_t curve = 0; curve < tests.size(); ++curve) {
    tests[curve].p_value = p_value(as_extreme[curve]);
    tests[curve].adjusted_p_value =
        p_value(maxima.end() - std::ranges::lower_bound(maxima, tests[curve].standardised));
  }

  DeviationTests result;
  result.overall = std::move(tests.back());
  result.overall.adjusted_p_value = result.overall.p_value;
  tests.pop_back();
  result.pairs = std::move(tests);
  const int tail = std::max(1, (count + 1) / 40);
  for (SimulatedValues& step : overall_curves) {
    const std::vector<double> values = std::move(step).sorted(ranks);
    result.lower.push_back(values[tail - 1]);
    result.upper.push_back(values[count - tail]);
  }
  const std::vector<double> deviations = std::move(overall_deviations).sorted(ranks);
  const int allowed = (count + 1) / 20;
  result.critical_deviation =
      allowed > 0 ? deviations[count - allowed] : std::numeric_limits<double>::infinity();
  return result;
}

}  // namespace compclust

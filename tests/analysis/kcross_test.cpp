#include "analysis/kcross/kcross.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "compclust/error.hpp"
#include "model/simulation.hpp"
#include "spatial/close_pairs.hpp"
#include "spatial/spatstat_case.hpp"

namespace compclust {
namespace {

const Window kcross_square(Box{0, 0, 100, 100});

/// Ten times as dense in the north-east as in the south-west.
const Density kcross_slope{1, {{-50, -50}, 100, 2, 2, {1, 3, 3, 10}}};

PatternInfo pattern_for_kcross(const std::vector<Point>& points, bool smoothed = true) {
  PatternInfo pattern;
  pattern.point_count = points.size();
  for (const std::vector<Point>& of_type : split_by_type(points))
    pattern.type_counts.push_back(of_type.size());
  pattern.types.resize(pattern.type_counts.size());
  pattern.window = kcross_square;
  pattern.density_source = smoothed ? "kde" : "uniform";
  if (smoothed) pattern.bandwidth = select_bandwidth({points}, pattern.window, BandwidthRule::automatic);
  return pattern;
}

std::vector<Point> independent_types(std::uint64_t seed, double count,
                                     const Density& density = kcross_slope) {
  return simulate_pattern(
             {.window = kcross_square, .density = density, .lambda = count, .p = {1, 0, 0, 0}, .seed = seed})
      .points;
}

TEST(CrossK, AgreesWithSpatstatWithinOnePerCent) {
  for (const std::string name : {"rectangle", "polygon"}) {
    const SpatstatCase reference(name);
    std::vector<Curve> k(3, Curve(31));
    CrossK(reference.window, 15, 30)
        .add_increments(reference.points, reference.values["intensities"].get<std::vector<double>>(), k);
    for (Curve& curve : k) std::partial_sum(curve.begin(), curve.end(), curve.begin());
    double worst = 0;
    for (std::size_t pair = 0; pair < 3; ++pair) {
      const Curve expected = reference.values["cross_k"][pair];
      ASSERT_EQ(k[pair].size(), expected.size());
      for (std::size_t step = 0; step < expected.size(); ++step) {
        if (k[pair][step] != expected[step])
          worst = std::max(worst, std::abs(k[pair][step] / expected[step] - 1));
      }
    }
    RecordProperty(name, testing::PrintToString(worst));
    EXPECT_LT(worst, 0.01) << name;
  }
}

TEST(CrossK, TheAverageWeighsPairsByTheirCounts) {
  const std::vector<Point> points{{50, 50, 0}, {50, 51, 1}, {51, 50, 1}, {49, 50, 2}, {9, 9, 2}, {9, 90, 2}};
  const KcrossResult result = kcross(pattern_for_kcross(points, false), points, {.simulations = 1});
  const std::vector<Curve>& k = result.k;
  EXPECT_DOUBLE_EQ(k[3].back(), (2 * k[0].back() + 3 * k[1].back() + 6 * k[2].back()) / 11);
}

TEST(DeviationTest, RanksTheObservedAmongTheSimulated) {
  // Null pattern i has the deviation i in the first pair and overall, and 98 - i in the second pair.
  const auto simulate = [](int i) {
    return i < 0 ? std::vector<Curve>(3, {0, 0})
                 : std::vector<Curve>{{0, 1.0 * i}, {0, 98.0 - i}, {0, 1.0 * i}};
  };
  const DeviationTests tests = test_deviations({.observed = {{0, 96}, {500, 10.5}, {0, 94.5}},
                                                .least_sd = {1, 1, 1},
                                                .first_step = 1,
                                                .simulate = simulate},
                                               {});
  EXPECT_DOUBLE_EQ(tests.overall.p_value, 0.05);
  EXPECT_EQ(tests.critical_deviation, 94);
  EXPECT_EQ(tests.lower[1], 1);
  EXPECT_EQ(tests.upper[1], 97);
  EXPECT_DOUBLE_EQ(tests.pairs[0].p_value, 0.04);
  EXPECT_DOUBLE_EQ(tests.pairs[0].adjusted_p_value, 0.07);
  EXPECT_DOUBLE_EQ(tests.pairs[1].p_value, 0.89);
  EXPECT_DOUBLE_EQ(tests.pairs[1].adjusted_p_value, 1);
}

TEST(Kcross, KeepsItsLevelOnUnevenPatterns) {
  int overall = 0;
  int any_pair = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const std::vector<Point> points = independent_types(seed, 200);
    const DeviationTests tests =
        kcross(pattern_for_kcross(points), points, {.simulations = 19, .seed = seed}).tests;
    overall += tests.overall.p_value <= 0.05 ? 1 : 0;
    any_pair +=
        std::ranges::min(tests.pairs, {}, &DeviationTest::adjusted_p_value).adjusted_p_value <= 0.05 ? 1 : 0;
  }
  // Binomial(200, 0.05) exceeds 18 with a chance of 0.6 %.
  EXPECT_LE(overall, 18);
  EXPECT_LE(any_pair, 18);
}

TEST(Kcross, FindsTheOnePlantedPair) {
  std::vector<Point> points = independent_types(1, 500);
  for (Point point :
       simulate_pattern(
           {.window = kcross_square, .density = kcross_slope, .lambda = 60, .p = {0, 1}, .seed = 2})
           .points) {
    point.type = point.type == 0 ? 1 : 3;
    points.push_back(point);
  }
  for (const NullModel null : {NullModel::poisson, NullModel::strauss}) {
    const DeviationTests tests = kcross(pattern_for_kcross(points), points, {.null = null}).tests;
    EXPECT_DOUBLE_EQ(tests.overall.p_value, 0.01);
    for (std::size_t pair = 0; pair < tests.pairs.size(); ++pair) {
      EXPECT_EQ(tests.pairs[pair].adjusted_p_value <= 0.05, pair == type_pair_number(1, 3)) << pair;
    }
  }
}

TEST(Kcross, ExpectsLToBeTheDistanceUnderAKnownDensity) {
  const std::vector<Point> points = independent_types(3, 1000);
  PatternInfo pattern = pattern_for_kcross(points, false);
  pattern.density = kcross_slope;
  const KcrossResult result = kcross(pattern, points, {.max_distance = 10});
  const double sd = (result.tests.upper.back() - result.tests.lower.back()) / 4;
  EXPECT_NEAR(result.tests.overall.expected.back(), 10, 4 * sd / std::sqrt(99));
}

TEST(Kcross, RefusesOptionsThatMakeNoSense) {
  const std::vector<Point> points = independent_types(4, 100);
  const PatternInfo pattern = pattern_for_kcross(points, false);
  for (const KcrossOptions& options : {KcrossOptions{.simulations = 0},
                                       {.max_distance = 0},
                                       {.max_distance = 200},
                                       {.max_distance = std::nan("")},
                                       {.min_distance = 5, .max_distance = 5},
                                       {.strauss_gamma = 0.5},
                                       {.null = NullModel::strauss, .strauss_gamma = 2}}) {
    EXPECT_THROW((void)kcross(pattern, points, options), InputError);
  }
}

TEST(Strauss, TwoPointsAreCloseAsOftenAsTheDensitySays) {
  constexpr int patterns = 5000;
  constexpr Strauss strauss{0.5, 0.3};
  Random random({});
  const auto propose = [&](std::size_t /*point*/) { return Point{random.uniform(), random.uniform()}; };
  int close = 0;
  for (int pattern = 0; pattern < patterns; ++pattern) {
    std::vector<Point> points{propose(0), propose(1)};
    repel(points, strauss, {0, 0, 1, 1}, propose, random);
    close += std::hypot(points[0].x - points[1].x, points[0].y - points[1].y) <= strauss.radius ? 1 : 0;
  }
  const double r = strauss.radius;
  const double if_independent = std::numbers::pi * r * r - 8 * std::pow(r, 3) / 3 + std::pow(r, 4) / 2;
  const double chance = strauss.gamma * if_independent / (1 - (1 - strauss.gamma) * if_independent);
  EXPECT_NEAR(close, patterns * chance, 4 * std::sqrt(patterns * chance * (1 - chance)));
}

TEST(Strauss, TheFitRecoversRadiusAndGamma) {
  Random random({});
  std::vector<Point> points;
  for (const TypeIndex type : {0, 1, 2, 3}) {
    const auto propose = [&](std::size_t /*point*/) {
      return Point{100 * random.uniform(), 100 * random.uniform(), type};
    };
    std::vector<Point> of_type(300);
    for (Point& point : of_type) point = propose(0);
    repel(of_type, {3, 0.3}, kcross_square.bounds(), propose, random);
    points.insert(points.end(), of_type.begin(), of_type.end());
  }
  const KcrossOptions options{.simulations = 1, .max_distance = 10, .null = NullModel::strauss};
  const Strauss fitted = *kcross(pattern_for_kcross(points, false), points, options).strauss;
  EXPECT_EQ(fitted.radius, 3);
  EXPECT_NEAR(fitted.gamma, 0.3, 4 * 0.3 / std::sqrt(200));  // There are about 200 close pairs.
}

}  // namespace
}  // namespace compclust

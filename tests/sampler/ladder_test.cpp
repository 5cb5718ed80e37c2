#include "sampler/tempering/ladder.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "model/random.hpp"

namespace compclust {
namespace {

/// A normal likelihood under a standard normal prior, in many dimensions. At power β the log likelihood is
/// -Gamma(half_dimensions) / (β + offset), so equal gaps are equal ratios of β + offset.
constexpr double offset_power = 0.2;

void observe_normal(Ladder& ladder, double half_dimensions, Random& random) {
  for (int draw = 0; draw < 1000; ++draw) {
    for (std::size_t rung = 0; rung < ladder.rungs(); ++rung)
      ladder.observe(rung,
                     -std::exp(random.log_gamma(half_dimensions)) / (ladder.powers()[rung] + offset_power));
  }
}

Ladder tuned_ladder(double half_dimensions, Random& random) {
  Ladder ladder(6, 0.01);
  for (int round = 0; round < 5; ++round) {
    observe_normal(ladder, half_dimensions, random);
    ladder.space_rungs();
  }
  return ladder;
}

double log_ratio_below(const Ladder& ladder, std::size_t rung) {
  return std::log((ladder.powers()[rung] + offset_power) / (ladder.powers()[rung + 1] + offset_power));
}

// A gap from 1,000 pairs has a relative error near 4 %; the limits are five times that.
TEST(Ladder, SpacesItsRungsToEqualRejection) {
  Random random({.seed = 1});
  const Ladder ladder = tuned_ladder(10, random);
  EXPECT_EQ(ladder.powers().back(), 0.01);
  const double even = std::log((1 + offset_power) / (0.01 + offset_power)) / 5;
  for (std::size_t rung = 0; rung < 5; ++rung) EXPECT_NEAR(log_ratio_below(ladder, rung), even, 0.2 * even);
}

TEST(Ladder, EndsShortRatherThanLoseItsSwaps) {
  Random random({.seed = 2});
  const Ladder ladder = tuned_ladder(10'000, random);
  for (std::size_t rung = 0; rung < 5; ++rung)
    EXPECT_NEAR(log_ratio_below(ladder, rung) * std::sqrt(10'000), 1.6, 0.2 * 1.6);
}

TEST(Ladder, WeightsCancelTheNormalisingConstants) {
  Random random({.seed = 3});
  Ladder ladder = tuned_ladder(10, random);
  observe_normal(ladder, 10, random);
  ladder.observe(0, -1000);  // As from a trapped chain.
  ladder.estimate_weights();
  // Each of the five steps has a standard error below 0.03.
  EXPECT_NEAR(ladder.log_weight(5), 10 * std::log((0.01 + offset_power) / (1 + offset_power)),
              5 * 0.03 * std::sqrt(5));
}

}  // namespace
}  // namespace compclust

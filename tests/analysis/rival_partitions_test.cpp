#include "analysis/rival_partitions.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "spatial/location.hpp"

namespace compclust {
namespace {

/// Each even point, of type 0, is paired with the next, of type 1.
HeldPartition in_pairs(const std::vector<Location>& places) {
  HeldPartition held;
  for (PointNumber at = 0; at < places.size(); ++at) {
    held.points.push_back({places[at].x, places[at].y, static_cast<TypeIndex>(at % 2)});
    held.leads.push_back(at - at % 2);
  }
  return held;
}

HeldPartition ring_of_pairs(int pairs) {
  std::vector<Location> places;
  for (int at = 0; at < 2 * pairs; ++at) {
    const double angle = at * std::numbers::pi / pairs;
    places.push_back(Location{std::cos(angle), std::sin(angle)} * (pairs / std::numbers::pi));
  }
  return in_pairs(places);
}

TEST(RivalPartitions, TheHeaviestIsThatOfAnEnumeration) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  int rivalled = 0;
  for (int trial = 0; trial < 200; ++trial) {
    // Four pairs, and a lone point of type 0.
    std::vector<Location> places;
    for (int at = 0; at < 9; ++at) {
      const Location step{noise(random), noise(random)};
      places.push_back(at % 2 == 0 ? step * 2 : places.back() + step * 0.6);
    }
    const auto log_weight = [&](const std::vector<int>& partners) {
      double total = 0;
      for (int pair = 0; pair < 4; ++pair)
        total -= std::numbers::pi / 4 * squared_distance(places[2 * partners[pair]], places[2 * pair + 1]);
      return total;
    };
    std::vector<int> partners{0, 1, 2, 3, 4};
    const double own = log_weight(partners);
    double odds = 0;
    while (std::ranges::next_permutation(partners).found)
      odds = std::max(odds, std::exp(log_weight(partners) - own));
    rivalled += odds > 1 ? 1 : 0;
    EXPECT_TRUE(has_rival(in_pairs(places), {}, HUGE_VAL, std::min(0.99 * odds, 0.99))) << trial;
    if (odds < 0.9) EXPECT_FALSE(has_rival(in_pairs(places), {}, HUGE_VAL, 1.01 * odds)) << trial;
  }
  EXPECT_GT(rivalled, 10);
  EXPECT_LT(rivalled, 150);
}

TEST(RivalPartitions, ARingOfAnyLengthHasOneUntilItIsBroken) {
  const Parameters tight{.sigma = 0.6};
  HeldPartition ring = ring_of_pairs(200);
  EXPECT_TRUE(has_rival(ring, tight, 3, 0.01));
  ring.points[0].group = ring.points[1].group = 1;
  EXPECT_FALSE(has_rival(ring, tight, 3, 0.01));
}

TEST(RivalPartitions, DepthOffsetsAndTheRadiusTellPairsApart) {
  HeldPartition square = in_pairs({{0, 0}, {1, 0}, {1, 1.2}, {0, 1.2}});
  EXPECT_TRUE(has_rival(square, {}, 3, 0.01));
  EXPECT_FALSE(has_rival(square, {}, 1.1, 0.01));
  square.measurements = {{.z = 0}, {.z = 0}, {.z = 5}, {.z = 5}};
  EXPECT_FALSE(has_rival(square, {.sigma_z = {1}}, 3, 0.01));
  square.measurements[0].z_error = square.measurements[2].z_error = 5;
  EXPECT_TRUE(has_rival(square, {.sigma_z = {1}}, 3, 0.01));

  const HeldPartition between = in_pairs({{0, 0}, {2, 0}, {4, 0}});
  EXPECT_TRUE(has_rival(between, {}, 3, 0.01));
  EXPECT_FALSE(has_rival(between, {.offset_x = {0, 2}, .offset_y = {0, 0}}, 3, 0.01));
}

}  // namespace
}  // namespace compclust

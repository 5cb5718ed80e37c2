#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "compclust/error.hpp"
#include "input/points/observations.hpp"
#include "model/random.hpp"

namespace compclust {
namespace {

/// Uniform in the unit square, of two types, with z from `draw_z`.
Pattern column_of_points(int count, auto draw_z) {
  Random random({.seed = 5});
  Pattern pattern{{}, {"a", "b"}, {}};
  for (int point = 0; point < count; ++point) {
    pattern.points.push_back({random.uniform(), random.uniform(), static_cast<TypeIndex>(point % 2)});
    pattern.z.push_back(draw_z(random, pattern.z));
  }
  return pattern;
}

ZDensity z_density_of(const Pattern& pattern, std::optional<std::pair<double, double>> range) {
  ObservationOptions options;
  options.bandwidth = "100";
  options.z_range = range;
  return *observe({}, pattern, options).pattern.z_density;
}

double mass_of(const Group& group, const Box& box) {
  constexpr int steps = 200;
  double mass = 0;
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j)
      mass +=
          group.density(box.x0 + (i + 0.5) * box.width() / steps, box.y0 + (j + 0.5) * box.height() / steps);
  }
  return mass * box.width() * box.height() / (steps * steps);
}

TEST(DensityInZ, FollowsASlopeUpToBothEndsAndIntegratesToOne) {
  // The density is (1 + 2z) / 2. Without an edge correction it would halve at the ends.
  const auto sloped = [](Random& random, auto&) { return (std::sqrt(1 + 8 * random.uniform()) - 1) / 2; };
  const ZDensity density = z_density_of(column_of_points(100'000, sloped), {{0, 1}});
  // At a bandwidth of 0.02 to 0.1, four standard errors and the bias at an end are together under 0.11.
  for (const double z : {0.0, 0.25, 0.5, 0.75, 1.0}) EXPECT_NEAR(density(z), 0.5 + z, 0.11) << z;
  double mass = 0;
  for (int step = 0; step < 4096; ++step) mass += density((step + 0.5) / 4096) / 4096;
  EXPECT_NEAR(mass, 1, 1e-9);
}

TEST(DensityInZ, TakesNeitherPartnersNorSlicesForDetail) {
  const auto paired = [](Random& random, auto& z) { return z.size() % 2 == 1 ? z.back() : random.uniform(); };
  const std::vector<double> values = z_density_of(column_of_points(400, paired), {{0, 1}}).values;
  int peaks = 0;
  for (std::size_t at = 2; at < values.size(); ++at)
    peaks += static_cast<int>(values[at - 1] > std::max(values[at - 2], values[at]));
  EXPECT_LT(peaks, 10);  // A kernel that followed the 200 pairs would have some 60.
  const auto sliced = [](Random&, auto& z) { return static_cast<double>(z.size() / 2 % 9); };
  const ZDensity density = z_density_of(column_of_points(18'000, sliced), {});
  for (const double z : {0.0, 0.5, 4.0, 4.5, 8.0}) EXPECT_NEAR(density(z), 1.0 / 9, 0.002) << z;
}

TEST(GroupDensity, IsEachGroupsOwnAndUniformInASmallOne) {
  Random random({.seed = 6});
  Pattern pattern{{}, {"a", "b"}, {}, {"west", "east", "small"}};
  for (int point = 0; point < 2010; ++point) {
    const GroupIndex group = point / 1000;
    const double x = random.uniform() * (point % 10 == 0 ? 1 : 0.5);
    pattern.points.push_back(
        {group == 1 ? 1 - x : x, random.uniform(), static_cast<TypeIndex>(point / 10 % 2), group});
  }
  ObservationOptions options;
  options.window = Window();
  const std::vector<Group> groups = observe({}, pattern, options).pattern.groups;
  for (const Group& group : groups) EXPECT_NEAR(mass_of(group, {0, 0, 1, 1}), 1, 0.005) << group.name;
  // The truth is 0.03, with a standard error of 0.005.
  EXPECT_NEAR(mass_of(groups[0], {0.7, 0, 1, 1}), 0.03, 0.02);
  EXPECT_NEAR(mass_of(groups[1], {0, 0, 0.3, 1}), 0.03, 0.02);
  EXPECT_TRUE(groups[2].density.is_uniform());
}

TEST(ObserveMeasured, RefusesWhatNoFileCouldHold) {
  const auto refusal = [](auto spoil) {
    Pattern pattern{{{0, 0, 0}, {4, 1, 1}}, {"a", "b"}, {}, {"g"}, {1, 2}, {0.1, 0.2}, {0.3, 0.4}};
    spoil(pattern);
    try {
      observe({}, pattern, {});
    } catch (const InputError& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  using testing::HasSubstr;
  EXPECT_EQ(refusal([](Pattern&) {}), "");
  EXPECT_THAT(refusal([](Pattern& p) { p.z[1] = std::nan(""); }), HasSubstr("point 2 has the z nan"));
  EXPECT_THAT(refusal([](Pattern& p) { p.errors[0] = -1; }), HasSubstr("point 1 has the error -1"));
  EXPECT_THAT(refusal([](Pattern& p) { p.errors.pop_back(); }), HasSubstr("1 error for 2 points"));
  EXPECT_THAT(refusal([](Pattern& p) { p.z.clear(); }), HasSubstr("z errors, but no z"));
  EXPECT_THAT(refusal([](Pattern& p) { p.points[1].group = 1; }), HasSubstr("group index 1"));
  EXPECT_THAT(refusal([](Pattern& p) { p.groups.emplace_back("g"); }), HasSubstr("group \"g\" twice"));
}

}  // namespace
}  // namespace compclust

#include "input/points/observations.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <tuple>

#include "compclust/error.hpp"
#include "input/geo/crs.hpp"
#include "input/points/start_partition.hpp"
#include "input/text/duration.hpp"

namespace compclust {
namespace {

auto is_refused_with(const std::string& words) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
}

Pattern three_points() { return {{{0, 0, 0}, {4, 1, 2}, {2, 2, 2}}, {"a", "unused", "b"}, {"p", "q", "r"}}; }

TEST(Observe, TakesTheBoundingBoxAndLeavesOutEmptyTypes) {
  const Observations seen =
      observe({}, three_points(), {.window = {}, .density = "uniform", .bandwidth = "", .unit = "m"});
  EXPECT_THAT(seen.pattern.types, testing::ElementsAre("a", "b"));
  EXPECT_THAT(seen.pattern.type_counts, testing::ElementsAre(1, 2));
  EXPECT_EQ(seen.slice.points[1], (Point{4, 1, 1}));
  EXPECT_EQ(seen.pattern.density(1, 1), 1.0 / 8);
  EXPECT_EQ(seen.pattern.unit, "m");
}

TEST(Observe, RefusesWhatNoFileCouldHold) {
  const auto observing = [](auto spoil) {
    Pattern pattern = three_points();
    ObservationOptions options;
    spoil(pattern, options);
    return [=] { observe({}, pattern, options); };
  };
  EXPECT_THAT(observing([](auto& pattern, auto&) { pattern.points[1].x = std::nan(""); }),
              is_refused_with("point 2 is at (nan"));
  EXPECT_THAT(observing([](auto& pattern, auto&) { pattern.points[2].type = 3; }),
              is_refused_with("type index 3"));
  EXPECT_THAT(observing([](auto& pattern, auto&) { pattern.names.pop_back(); }),
              is_refused_with("2 names for 3 points"));
  EXPECT_THAT(observing([](auto& pattern, auto&) { pattern.points[0].type = 2; }),
              is_refused_with("single type"));
  EXPECT_THAT(observing([](auto&, auto& options) {
                options.window = Window(Box{0, 0, 3, 3});
              }),
              is_refused_with("point 2: \"q\" at (4, 1) lies outside"));
}

TEST(Transformation, TakesKilometresOfTheBritishGridBackToDegrees) {
  // The grid's true origin is at 2° W, 49° N on its own datum, which lies some 100 m from WGS 84.
  const Location origin = Transformation::to_degrees(british_grid_crs, "km")({400, -100});
  EXPECT_NEAR(origin.x, -2, 0.003);
  EXPECT_NEAR(origin.y, 49, 0.003);
}

TEST(Duration, IsSecondsOrAClockTime) {
  EXPECT_EQ(parse_duration("0.5"), 0.5);
  EXPECT_EQ(parse_duration("48:01:02"), 48 * 3600 + 62);
  EXPECT_EQ(parse_duration("2-3:00:00"), 51 * 3600);
  for (const char* text :
       {"", "-1", "nan", "inf", "10:00", "1:60:00", "1:2:3:4", "-1:00:00", "5m", "1-", "::"})
    EXPECT_THROW(std::ignore = parse_duration(text), InputError) << text;
}

std::vector<PointNumber> partition_in(const std::string& text, PointNumber points) {
  const std::string path = testing::TempDir() + "start-" + std::to_string(getpid()) + ".csv";
  std::ofstream(path) << text;
  const std::unique_ptr<const char, int (*)(const char*)> cleanup(path.c_str(), std::remove);
  return read_start_partition(path, points);
}

TEST(StartPartition, LabelsEachClusterByItsLowestPoint) {
  EXPECT_THAT(partition_in("point,cluster,size\n4,x,2\n1,9,2\n2,x,2\n3,9,2\n5,1,1\n", 5),
              testing::ElementsAre(0, 1, 0, 1, 4));
}

TEST(StartPartition, NeedsOneRowForEachPoint) {
  EXPECT_THAT([] { partition_in("point,cluster\n1,1\n", 2); }, is_refused_with("no row for point 2"));
  EXPECT_THAT([] { partition_in("point,cluster\n1,1\n1,2\n", 2); },
              is_refused_with(":3: point 1 has a second row"));
  EXPECT_THAT([] { partition_in("point,cluster\n0,1\n1,1\n", 2); }, is_refused_with("numbered from 1 to 2"));
  EXPECT_THAT([] { partition_in("point,cluster\n1,NA\n2,1\n", 2); },
              is_refused_with("point 1 has no cluster"));
  EXPECT_THAT([] { partition_in("a,b\n1,2\n", 2); }, is_refused_with("has no column \"point\""));
}

}  // namespace
}  // namespace compclust

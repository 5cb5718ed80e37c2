#include <gtest/gtest.h>

#include <functional>

#include "made_run.hpp"
#include "report/page/map_data.hpp"

namespace compclust {
namespace {

/// A fiftieth of the page's own limits.
constexpr MapLimits small_map{.points = 20'000, .links = 12'000, .bytes = 360'000};

/// Every point is linked to the one `step` after it, where both are in one group.
ResultJson grouped_map(PointNumber points, GroupIndex groups, PointNumber step,
                       const std::function<GroupIndex(PointNumber)>& group_of) {
  MadeRun run(1, 10, points);
  for (GroupIndex group = 0; group < groups; ++group)
    run.header.pattern.groups.push_back(
        {"image " + std::to_string(group), points / groups, run.header.pattern.window, {}});
  run.pieces.front().links = {};
  for (PointNumber point = 0; point < points; ++point) {
    run.pieces[point / piece_points].points[point % piece_points].group = group_of(point);
    if (point + step < points && group_of(point) == group_of(point + step))
      run.add_link(point, point + step, {1 + point % 9});
  }
  ResultJson map = map_data(run.read(), {}, small_map);
  EXPECT_LT(json_text(map).size(), small_map.bytes * 21 / 20);
  return map;
}

std::size_t bytes_in(const ResultJson& packed) { return packed.get<std::string>().size() * 3 / 4; }

TEST(MapGroups, AllFitWhenTheirRowsLieTogether) {
  const ResultJson map = grouped_map(20'000, 2000, 1, [](PointNumber point) { return point / 10; });
  EXPECT_EQ(map["groups"]["names"].size(), 2000);
  EXPECT_EQ(bytes_in(map["points"]), 8 * 20'000);
  EXPECT_EQ(map["linkCount"], small_map.links);
}

TEST(MapGroups, OtherwiseTheFirstAreShownWhole) {
  const ResultJson map = grouped_map(40'000, 4000, 4000, [](PointNumber point) { return point % 4000; });
  EXPECT_EQ(map["groups"]["names"].size(), 900);
  EXPECT_EQ(map["groups"]["total"], 4000);
  EXPECT_EQ(bytes_in(map["points"]), 8 * 9000);
  EXPECT_EQ(map["isSample"], false);
}

TEST(MapGroups, AFewLargeOnesAreAllSampled) {
  const ResultJson map = grouped_map(40'000, 2, 2, [](PointNumber point) { return point % 2; });
  EXPECT_EQ(map["groups"]["names"].size(), 2);
  EXPECT_EQ(map["isSample"], true);
}

}  // namespace
}  // namespace compclust

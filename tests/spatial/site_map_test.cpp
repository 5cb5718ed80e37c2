#include "spatial/site_map.hpp"

#include <gmock/gmock.h>

#include <map>
#include <random>

namespace compclust {
namespace {

TEST(SiteMap, ListsExactlyTheNeighboursNearestFirst) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 30; ++trial) {
    // Whole coordinates give ties, repeats, and pairs at exactly the radius.
    const unsigned width = 1 + random() % 40;
    const unsigned height = 1 + random() % 40;
    std::vector<Point> points(120);
    for (Point& point : points)
      point = {1e6 + static_cast<double>(random() % width), -static_cast<double>(random() % height),
               static_cast<TypeIndex>(random() % 3)};
    const auto radius = static_cast<double>(1 + random() % 6);
    const SiteMap sites = SiteMap::of(points, radius);
    for (const SiteIndex index : sites.all()) {
      std::multimap<double, SiteIndex> by_distance;
      for (const SiteIndex other : sites.all()) {
        const double squared = squared_distance(sites[index], sites[other]);
        if (sites[index].type != sites[other].type && squared < radius * radius)
          by_distance.emplace(squared, other);
      }
      std::vector<SiteIndex> expected;
      for (const auto& [squared, other] : by_distance) expected.push_back(other);
      ASSERT_TRUE(std::ranges::equal(sites.neighbours(index), expected)) << "trial " << trial;
    }
  }
}

TEST(BlockGrid, TheBlocksOfAnyRegionsAreThoseOfTheWholeAndStayWithinReach) {
  using Blocks = std::multimap<std::uint64_t, std::array<int, 4>>;
  std::mt19937 random(2);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 500; ++trial) {
    const CellBox cells{0, 0, 1 + below(14), 1 + below(14)};
    const int side = 2 + below(6);
    const BlockGrid grid(cells, side, {below(side), below(side)});
    const auto add_blocks = [&](const CellBox& region, Blocks& blocks) {
      grid.for_each(region, [&](const CellBox& block, std::uint64_t label) {
        blocks.insert({label, {block.column0, block.row0, block.column1, block.row1}});
        const CellBox reached = block.within(region.widened(BlockGrid::reach(side) - 1));
        EXPECT_EQ(reached.rows() * reached.columns(), block.rows() * block.columns());
      });
    };
    Blocks whole;
    add_blocks(cells, whole);
    int covered = 0;
    for (const auto& [label, box] : whole) covered += (box[2] - box[0]) * (box[3] - box[1]);
    ASSERT_EQ(covered, cells.rows() * cells.columns());

    const int column = below(cells.column1 + 1);
    const int row = below(cells.row1 + 1);
    Blocks shared;
    for (const CellBox& region : {CellBox{0, 0, column, cells.row1}, CellBox{column, 0, cells.column1, row},
                                  CellBox{column, row, cells.column1, cells.row1}}) {
      add_blocks(region, shared);
    }
    ASSERT_EQ(shared, whole) << "trial " << trial;
  }
}

}  // namespace
}  // namespace compclust

#include "parallel/layout.hpp"

#include <gtest/gtest.h>

namespace compclust {
namespace {

TEST(RankGrid, UsesEveryRank) {
  for (int ranks = 1; ranks <= 70; ++ranks) {
    for (const Workload& workload :
         {Workload{4, 1, 700}, Workload{3, 8, 100'000}, Workload{1, 1, 12, false}}) {
      const RankGrid grid = choose_rank_grid(ranks, workload);
      EXPECT_EQ(grid.teams * grid.subteams * grid.regions, ranks);
    }
  }
}

TEST(RankGrid, SmallPatternsAreSharedOutByChainAndThenByTemperature) {
  EXPECT_EQ(choose_rank_grid(2, {4, 1, 700}), (RankGrid{2, 1, 1}));
  EXPECT_EQ(choose_rank_grid(8, {2, 8, 700}), (RankGrid{2, 4, 1}));
}

TEST(RankGrid, LargePatternsAreSharedOutByRegion) {
  EXPECT_EQ(choose_rank_grid(8, {4, 1, 10'000'000}), (RankGrid{1, 1, 8}));
  EXPECT_EQ(choose_rank_grid(3, {1, 1, 50, true, true}), (RankGrid{1, 1, 3}));
  EXPECT_EQ(choose_rank_grid(7, {4, 1, 100'000}), (RankGrid{1, 1, 7}));
}

TEST(RankGrid, APatternOfOneBlockIsNotCutWhileChainsWait) {
  EXPECT_EQ(choose_rank_grid(4, {4, 1, 5000, false}), (RankGrid{4, 1, 1}));
}

}  // namespace
}  // namespace compclust

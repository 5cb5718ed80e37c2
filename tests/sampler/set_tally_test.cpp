#include "sampler/tally/set_tally.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "model/random.hpp"

namespace compclust {
namespace {

using Words = std::vector<std::uint32_t>;

/// Random partitions of a pattern of many rows of cells, counted the slow way too.
class SetScene {
 public:
  explicit SetScene(std::uint32_t types) : domain(scattered(types)) {
    pattern.point_count = point_count;
    pattern.types.resize(types);
  }

  Partition draw() {
    const SiteMap& sites = domain.sites();
    std::map<SiteIndex, std::vector<SiteIndex>> clusters;
    PerSite<PointNumber> labels(sites.size());
    for (const SiteIndex index : domain.numbered(0, point_count)) {
      SiteIndex lead = index;
      for (const SiteIndex other : sites.neighbours(index)) {
        const auto fits = [&](SiteIndex member) { return sites.are_neighbours(index, member); };
        if (clusters.contains(other) && random_.below(2) == 0 && std::ranges::all_of(clusters[other], fits))
          lead = other;
      }
      clusters[lead].push_back(index);
      labels[index] = sites[lead].number;
    }
    std::map<Words, std::uint32_t> counts;
    for (const auto& [lead, members] : clusters) {
      Words key(1 + set_words(pattern.types.size()));
      for (const SiteIndex member : members)
        key[1 + sites[member].type / 32] |= 1U << sites[member].type % 32;
      ++counts[key];
    }
    for (const auto& [key, count] : counts) {
      Words row = key;
      row.push_back(count);
      ++histograms_[row];
    }
    return {sites, labels};
  }

  [[nodiscard]] Words true_rows() const {
    Words rows;
    for (const auto& [row, draws] : histograms_) {
      rows.insert(rows.end(), row.begin(), row.end());
      rows.push_back(draws);
    }
    return rows;
  }

  PatternInfo pattern;
  Domain domain;

 private:
  static constexpr PointNumber point_count = 600;

  static Domain scattered(std::uint32_t types) {
    Random random({.seed = 1});
    std::vector<Site> sites;
    sites.reserve(point_count);
    for (PointNumber number = 0; number < point_count; ++number)
      sites.push_back({10 * random.uniform(), 30 * random.uniform(), number, random.below(types)});
    const CellGrid grid(Box{0, 0, 10, 30}, 1, point_count, 1);
    return {Communicator(),
            {.grid = grid, .radius = 1, .longest_link = 1, .neighbour_limit = 1'000'000},
            {sites}};
  }

  Random random_{{.seed = 2}};
  std::map<Words, std::uint32_t> histograms_;
};

TEST(SetTally, CountsEverySetInEveryDraw) {
  for (const std::uint32_t types : {4, 32, 70}) {
    SetScene scene(types);
    SetTally tally(scene.domain, scene.pattern, 1, most_set_rows(scene.pattern));
    for (int draw = 0; draw < 20; ++draw) tally.add_draw(0, scene.draw());
    EXPECT_EQ(tally.histograms(0).draws, 20);
    EXPECT_EQ(tally.histograms(0).rows, scene.true_rows()) << types;
  }
}

TEST(SetTally, StaysBoundedAndDropsTheSameRowsAfterARestart) {
  // The smaller bound also makes a draw's counts travel in several rounds.
  for (const std::size_t most_rows : {30, 800}) {
    SetScene scene(40);
    SetTally straight(scene.domain, scene.pattern, 1, most_rows);
    SetHistograms saved;
    for (int draw = 0; draw < 30; ++draw) {
      const Partition partition = scene.draw();
      straight.add_draw(0, partition);
      SetTally resumed(scene.domain, scene.pattern, 1, most_rows);
      resumed.restore(0, saved);
      resumed.add_draw(0, partition);
      saved = resumed.histograms(0);
      ASSERT_LE(saved.rows.size(), most_rows * SetHistograms::row_width(40));
    }
    EXPECT_GT(scene.true_rows().size(), 2 * saved.rows.size());
    EXPECT_GT(saved.rows.size(), most_rows / 2 * SetHistograms::row_width(40));
    EXPECT_EQ(straight.histograms(0).rows, saved.rows);
  }
}

}  // namespace
}  // namespace compclust

#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "model/random.hpp"
#include "sampler/tally/chain_tally.hpp"

namespace compclust {
namespace {

using Members = std::vector<PointNumber>;

/// Crowded enough for keys of two words and for leads that run out of slots.
Domain crowded_domain() {
  Random random({.seed = 1});
  std::vector<Site> sites;
  for (PointNumber number = 0; number < 110; ++number)
    sites.push_back({random.uniform(), random.uniform(), number, static_cast<TypeIndex>(number % 5)});
  return {
      Communicator(), {.grid = {}, .radius = 0.8, .longest_link = 0.8, .neighbour_limit = 1'000'000}, sites};
}

/// Moves a few points to a neighbour's cluster where they fit, or sets them alone. The lowest numbers stay.
void stir(const SiteMap& sites, std::vector<std::vector<SiteIndex>>& clusters, Random& random) {
  for (int move = 0; move < 40; ++move) {
    std::vector<SiteIndex>& from = clusters[random.below(clusters.size())];
    std::vector<SiteIndex>& to = clusters[random.below(random.below(2) == 0 ? 12 : clusters.size())];
    if (from.empty() || &from == &to || (&from < &clusters[3] && random.below(20) > 0)) continue;
    const auto moving = from.begin() + random.below(from.size());
    if (!std::ranges::all_of(to, [&](SiteIndex other) { return sites.are_neighbours(*moving, other); }))
      continue;
    to.push_back(*moving);
    from.erase(moving);
  }
}

Members numbers_of(const SiteMap& sites, std::span<const SiteIndex> members) {
  Members numbers;
  for (const SiteIndex member : members) numbers.push_back(sites[member].number);
  std::ranges::sort(numbers);
  return numbers;
}

class TallyTest : public testing::Test {
 protected:
  TallyTest() {
    for (const SiteIndex index : sites().all()) clusters_.push_back({index});
  }

  [[nodiscard]] const SiteMap& sites() const { return domain.sites(); }

  /// The next partition, which is also counted the slow way.
  Partition draw() {
    stir(sites(), clusters_, random_);
    PerSite<PointNumber> labels(sites().size());
    for (const std::vector<SiteIndex>& cluster : clusters_) {
      const Members members = numbers_of(sites(), cluster);
      if (members.size() > 1) ++true_clusters[members];
      for (const SiteIndex member : cluster) labels[member] = members.front();
      for (std::size_t b = 1; b < members.size(); ++b) {
        for (std::size_t a = 0; a < b; ++a) ++true_links[{members[a], members[b]}];
      }
    }
    return {sites(), labels};
  }

  [[nodiscard]] std::map<Members, std::uint32_t> links_of(ChainTally& tally) const {
    const std::vector<std::uint32_t> counts = tally.clusters().link_counts();
    std::map<Members, std::uint32_t> links;
    std::size_t at = 0;
    for (const SiteIndex index : sites().all()) {
      for (const SiteIndex other : sites().neighbours(index)) {
        if (counts[at++] > 0) links[{sites()[index].number, sites()[other].number}] = counts[at - 1];
      }
    }
    return links;
  }

  [[nodiscard]] std::map<Members, std::pair<std::uint32_t, std::uint32_t>> clusters_of(
      ChainTally& tally) const {
    std::map<Members, std::pair<std::uint32_t, std::uint32_t>> found;
    for (const SiteIndex lead : sites().all()) {
      tally.clusters().for_each_cluster(lead, [&](std::span<const SiteIndex> members, ClusterCount counts) {
        found[numbers_of(sites(), members)] = {counts.count, counts.inherited};
      });
    }
    return found;
  }

  Domain domain = crowded_domain();
  TallyPlan plan{domain, 110};
  std::map<Members, std::uint32_t> true_clusters;
  std::map<Members, std::uint32_t> true_links;

 private:
  std::vector<std::vector<SiteIndex>> clusters_;
  Random random_{{.seed = 2}};
};

TEST_F(TallyTest, LinksAreExactAndClustersAreBounded) {
  constexpr std::uint32_t draws = 1500;
  ChainTally tally(plan, 0);
  for (std::uint32_t at = 0; at < draws; ++at) tally.add_draw(draw());
  EXPECT_EQ(links_of(tally), true_links);
  const auto kept = clusters_of(tally);
  ASSERT_LT(kept.size(), true_clusters.size()) << "no cluster lost its slot";
  for (const auto& [members, count] : true_clusters) {
    if (!kept.contains(members)) {
      EXPECT_LE(count, draws / tally_slots(110));
      continue;
    }
    EXPECT_LE(kept.at(members).first, count);
    EXPECT_GE(kept.at(members).first + kept.at(members).second, count);
  }
}

TEST_F(TallyTest, ARestoredTallyGoesOnAsTheOriginal) {
  ChainTally original(plan, 0);
  for (int at = 0; at < 600; ++at) original.add_draw(draw());
  ChainTally restored(plan, 600);
  const auto site_of = [&](PointNumber number) { return domain.numbered(number, number + 1).front(); };
  for (const auto& [members, counts] : clusters_of(original))
    restored.clusters().restore_cluster(site_of(members[0]), members, {counts.first, counts.second});
  for (const auto& [pair, count] : links_of(original))
    restored.clusters().restore_link(site_of(pair[0]), pair[1], count);
  for (int at = 0; at < 600; ++at) {
    const Partition partition = draw();
    original.add_draw(partition);
    restored.add_draw(partition);
  }
  EXPECT_EQ(links_of(restored), true_links);
  EXPECT_EQ(clusters_of(restored), clusters_of(original));
  EXPECT_EQ(restored.summary(), original.summary());
}

TEST_F(TallyTest, TheSummaryCountsLinksToLeadsAndToTheReference) {
  ChainTally tally(plan, 0);
  for (int at = 0; at < 200; ++at) {
    const Partition partition = draw();
    tally.add_draw(partition);
    std::int64_t followers = 0;
    std::int64_t missing_less_present = 0;
    for (const SiteIndex index : sites().all()) {
      followers += partition.lead[index] == index ? 0 : 1;
      const SiteIndex nearest = sites().neighbours(index).front();
      if (index < nearest && sites().neighbours(nearest).front() == index)
        missing_less_present += partition.lead[index] == partition.lead[nearest] ? -1 : 1;
    }
    ASSERT_EQ(std::accumulate(tally.summary().begin(), tally.summary().end() - 1, std::int64_t{0}),
              followers);
    ASSERT_EQ(tally.summary().back(), missing_less_present);
  }
}

}  // namespace
}  // namespace compclust

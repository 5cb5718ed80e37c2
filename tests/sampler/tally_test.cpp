#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "model/random.hpp"
#include "sampler/tally/batch_counter.hpp"

namespace compclust {
namespace {

using Members = std::vector<PointNumber>;

/// Crowded enough for keys of two words and for leads that run out of slots.
Domain crowded_domain() {
  Random random({.seed = 1});
  std::vector<Site> sites;
  for (PointNumber number = 0; number < 110; ++number)
    sites.push_back({random.uniform(), random.uniform(), number, static_cast<TypeIndex>(number % 5)});
  return {Communicator(),
          {.grid = {}, .radius = 0.8, .longest_link = 0.8, .neighbour_limit = 1'000'000},
          {sites}};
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

  std::vector<Partition> draw_many(std::size_t count) {
    std::vector<Partition> partitions;
    partitions.reserve(count);
    while (partitions.size() < count) partitions.push_back(draw());
    return partitions;
  }

  /// In batches of this length. Returns the figures of the last.
  BatchFigures count(std::span<const Partition> partitions, std::size_t batch, ChainTally& tally,
                     DrawSet sampled = 0) {
    BatchFigures figures;
    while (!partitions.empty()) {
      RecentDraws recent(sites().size(), batch);
      for (; !partitions.empty() && recent.size() < batch; partitions = partitions.subspan(1))
        recent.add(partitions.front());
      figures = counter_.count(recent, sampled, tally);
    }
    return figures;
  }

  [[nodiscard]] std::map<Members, std::uint32_t> links_of(const ChainTally& tally) const {
    std::map<Members, std::uint32_t> links;
    std::size_t pair = 0;
    for (const SiteIndex index : sites().all()) {
      for (const SiteIndex other : plan.partners(index)) {
        if (const std::uint32_t count = tally.link_count(pair++))
          links[{sites()[index].number, sites()[other].number}] = count;
      }
    }
    return links;
  }

  [[nodiscard]] std::map<Members, std::pair<std::uint32_t, std::uint32_t>> clusters_of(
      const ChainTally& tally) const {
    std::map<Members, std::pair<std::uint32_t, std::uint32_t>> found;
    for (const SiteIndex lead : sites().all()) {
      std::size_t pair = tally.plan().first_pair(lead);
      for (const SiteIndex partner : tally.plan().partners(lead)) {
        if (const std::uint32_t count = tally.pair_count(pair++))
          found[numbers_of(sites(), std::vector{lead, partner})] = {count, 0};
      }
      tally.for_each_larger_cluster(lead, [&](std::span<const SiteIndex> members, ClusterCount counts) {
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
  BatchCounter counter_{plan, 5};
  Random random_{{.seed = 2}};
};

TEST_F(TallyTest, LinksAreExactAndClustersAreBounded) {
  constexpr std::uint32_t draws = 1500;
  ChainTally tally(plan);
  count(draw_many(draws), longest_batch, tally);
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

TEST_F(TallyTest, TheLengthOfABatchChangesNothing) {
  const std::vector<Partition> partitions = draw_many(1500);
  ChainTally singly(plan);
  count(partitions, 1, singly);
  for (const std::size_t batch : {7, 32}) {
    ChainTally batched(plan);
    count(partitions, batch, batched);
    EXPECT_EQ(clusters_of(batched), clusters_of(singly)) << batch;
  }
}

TEST_F(TallyTest, ARestoredTallyGoesOnAsTheOriginal) {
  ChainTally original(plan);
  count(draw_many(600), longest_batch, original);
  ChainTally restored(plan);
  const auto site_of = [&](PointNumber number) { return domain.numbered(number, number + 1).front(); };
  for (const auto& [members, counts] : clusters_of(original))
    restored.restore_cluster(site_of(members[0]), members, {counts.first, counts.second});
  for (const auto& [pair, count] : links_of(original))
    restored.restore_link(site_of(pair[0]), pair[1], count);
  const std::vector<Partition> more = draw_many(600);
  count(more, longest_batch, original);
  count(more, longest_batch, restored);
  EXPECT_EQ(links_of(restored), true_links);
  EXPECT_EQ(clusters_of(restored), clusters_of(original));
}

TEST_F(TallyTest, TheSummaryCountsLinksToLeadsAndToTheReference) {
  ChainTally tally(plan);
  const std::vector<Partition> partitions = draw_many(longest_batch);
  const std::vector<std::int64_t> summaries = count(partitions, longest_batch, tally).summaries;
  ASSERT_EQ(summaries.size(), longest_batch * BatchFigures::summary_width);
  auto summary = summaries.begin();
  for (const Partition& partition : partitions) {
    std::int64_t followers = 0;
    std::int64_t missing_less_present = 0;
    for (const SiteIndex index : sites().all()) {
      followers += partition.lead[index] == index ? 0 : 1;
      const SiteIndex nearest = sites().neighbours(index).front();
      if (index < nearest && sites().neighbours(nearest).front() == index)
        missing_less_present += partition.lead[index] == partition.lead[nearest] ? -1 : 1;
    }
    EXPECT_EQ(std::accumulate(summary, summary + partition_summary_size, std::int64_t{0}), followers);
    EXPECT_EQ(summary[partition_summary_size], missing_less_present);
    summary += BatchFigures::summary_width;
  }
}

TEST_F(TallyTest, TypePairsAreCountedInTheSampledDraws) {
  ChainTally tally(plan);
  const std::vector<Partition> partitions = draw_many(longest_batch);
  std::vector<std::int64_t> expected;
  for (const std::size_t draw : {5, 31}) {
    std::array<std::int64_t, type_pair_index(0, 5)> row{};
    for (const SiteIndex one : sites().all()) {
      for (const SiteIndex other : sites().all()) {
        if (sites()[one].type < sites()[other].type &&
            partitions[draw].lead[one] == partitions[draw].lead[other])
          ++row[type_pair_index(sites()[one].type, sites()[other].type)];
      }
    }
    expected.insert(expected.end(), row.begin(), row.end());
  }
  EXPECT_EQ(count(partitions, longest_batch, tally, 1U << 5 | 1U << 31).type_pairs, expected);
}

}  // namespace
}  // namespace compclust

#include <gmock/gmock.h>

#include <bit>
#include <map>
#include <random>

#include "analysis/association.hpp"
#include "analysis/association_null.hpp"
#include "analysis/best_partition.hpp"
#include "analysis/binder_group.hpp"

namespace compclust {
namespace {

using Labels = std::vector<PointNumber>;
using Links = std::vector<LinkProbability>;

/// The null by its definition: every set of `size` types, weighted by the product of their numbers.
double share_of_type_sets(const std::vector<std::uint64_t>& counts, int size, unsigned required) {
  double holding = 0;
  double total = 0;
  for (unsigned set = 0; set < 1U << counts.size(); ++set) {
    if (std::popcount(set) != size) continue;
    double weight = 1;
    for (std::size_t type = 0; type < counts.size(); ++type) weight *= set >> type & 1 ? counts[type] : 1.0;
    total += weight;
    if ((set & required) == required) holding += weight;
  }
  return holding / total;
}

TEST(Association, TheNullMatchesASumOverAllSetsOfTypes) {
  const std::vector<std::uint64_t> counts = {3, 1000, 40, 7, 250, 1};
  const std::vector<std::size_t> sizes = {1, 2, 3, 5, 6};
  const AssociationNull null(counts, sizes);
  for (std::size_t a = 0; a < counts.size(); ++a) {
    for (std::size_t at = 0; at < sizes.size(); ++at) {
      EXPECT_NEAR(null.holds(a)[at], share_of_type_sets(counts, sizes[at], 1U << a), 1e-12);
      for (std::size_t b = a + 1; b < counts.size(); ++b) {
        EXPECT_NEAR(null.holds_with_later_types(a)[b - a - 1][at],
                    share_of_type_sets(counts, sizes[at], 1U << a | 1U << b), 1e-12);
      }
    }
  }
}

TEST(Association, MatchesAWorkedExample) {
  // Three types of 100 in 90 pairs and 120 lone points. Chance would give each pair of types 30 clusters.
  const std::vector<std::uint32_t> y = {120, 180, 0};
  const auto pairs = type_associations(
      {100, 100, 100}, {{y, [](std::size_t a, std::size_t b) { return a + b == 2 ? 60U : 15U; }}});
  ASSERT_EQ(pairs.size(), 3);
  EXPECT_EQ(std::pair(pairs[0].a, pairs[0].b), std::pair(0UL, 2UL));
  EXPECT_NEAR(pairs[0].association, 60.0 * 210 / (100 * 100), 1e-12);
  EXPECT_NEAR(pairs[0].relative_to_null, 2, 1e-12);
  EXPECT_NEAR(pairs[1].relative_to_null, 0.5, 1e-12);
  EXPECT_TRUE(exceeds_chance(pairs[0], 3));
  EXPECT_FALSE(exceeds_chance(pairs[1], 3));
}

/// The link frequencies of a few noisy copies of one partition.
Links noisy_links(std::mt19937& random, PointNumber points, int clusters) {
  constexpr int copies = 9;
  std::map<std::pair<PointNumber, PointNumber>, int> counts;
  for (int copy = 0; copy < copies; ++copy) {
    Labels labels(points);
    for (PointNumber point = 0; point < points; ++point)
      labels[point] = (point + (random() % 5 < 2)) % clusters;
    for (PointNumber b = 0; b < points; ++b) {
      for (PointNumber a = 0; a < b; ++a) {
        if (labels[a] == labels[b]) ++counts[{a, b}];
      }
    }
  }
  Links links;
  for (const auto& [pair, count] : counts) links.push_back({pair.first, pair.second, count / double{copies}});
  return links;
}

double expected_binder_loss(const Labels& labels, const Links& links) {
  double loss = 0;
  for (std::size_t b = 0; b < labels.size(); ++b)
    loss += std::count(labels.begin(), labels.begin() + b, labels[b]);
  for (const auto& link : links)
    loss += labels[link.a] == labels[link.b] ? -link.probability : link.probability;
  return loss;
}

double least_loss_by_brute_force(Labels& labels, PointNumber next, const Links& links) {
  if (next == labels.size()) return expected_binder_loss(labels, links);
  double least = HUGE_VAL;
  for (PointNumber lead = 0; lead <= next; ++lead) {
    if (lead < next && labels[lead] != lead) continue;
    labels[next] = lead;
    least = std::min(least, least_loss_by_brute_force(labels, next + 1, links));
  }
  return least;
}

Labels best_of(PointNumber points, const Links& links) {
  return best_partition(points, [&links](const LinkVisitor& visit) { std::ranges::for_each(links, visit); });
}

TEST(BestPartition, HasTheLeastLossOfAllPartitions) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Links links = noisy_links(random, 7, 2 + trial % 2);
    Labels labels(7);
    EXPECT_NEAR(expected_binder_loss(best_of(7, links), links), least_loss_by_brute_force(labels, 0, links),
                1e-9);
  }
}

TEST(BestPartition, OfALargeGroupCannotBeImprovedByMovingAPoint) {
  std::mt19937 random(2);
  constexpr PointNumber points = 40;
  const Links links = noisy_links(random, points, 3);
  const Labels best = searched_binder_labels(points, links);
  const double loss = expected_binder_loss(best, links);
  for (PointNumber point = 0; point < points; ++point) {
    for (PointNumber label = 0; label <= points; ++label) {
      Labels moved = best;
      moved[point] = label;
      EXPECT_GE(expected_binder_loss(moved, links), loss - 1e-9);
    }
  }
}

TEST(BestPartition, NeverJoinsPointsThatNeverMet) {
  EXPECT_THAT(best_of(4, {{0, 1, 0.55}, {1, 2, 0.45}, {2, 3, 0.5}}), testing::ElementsAre(0, 0, 2, 3));
}

}  // namespace
}  // namespace compclust

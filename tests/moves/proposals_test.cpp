#include <gtest/gtest.h>

#include <numeric>

#include "moves/paper/edge_proposals.hpp"
#include "moves/scenes.hpp"

// Any q gives an exact chain, so the tests against the enumerator cannot tell whether q is the paper's.

namespace compclust::support {
namespace {

/// Four red points and five blue ones, numbered in that order, and the paper's formulas word for word.
class PaperFormulas {
 public:
  static constexpr PointNumber reds = 4;
  static constexpr PointNumber points = 9;
  using Pairs = std::vector<std::pair<PointNumber, PointNumber>>;

  const Scene scene =
      on_hills(scatter("aaaabbbbb", {0, 0, 2, 2}, {.sigma = 0.6, .lambda = 3, .p = {0.4, 0.6}}));

  [[nodiscard]] double q(ProposalKind kind, const Pairs& rho, PointNumber i, PointNumber j) const {
    if (kind == ProposalKind::p1) return 1;
    const double after = posterior(moved(rho, i, j));
    if (kind == ProposalKind::p2) return after / posterior(rho);
    if (kind == ProposalKind::p3) return after / (posterior(rho) + after);
    if (std::ranges::count(rho, std::pair(i, j)) > 0) return 1 / std::sqrt(w(i, j));
    return std::sqrt(w(i, j)) * bracket(i, j) * bracket(j, i);
  }

 private:
  /// ρ ∘ (i, j).
  static Pairs moved(Pairs rho, PointNumber i, PointNumber j) {
    if (std::erase(rho, std::pair(i, j)) > 0) return rho;
    std::pair left_over(points, points);
    for (const auto& [red, blue] : rho) {
      if (red == i) left_over.second = blue;
      if (blue == j) left_over.first = red;
    }
    std::erase_if(rho, [&](const auto& pair) { return pair.first == i || pair.second == j; });
    rho.emplace_back(i, j);
    if (left_over.first != points && left_over.second != points) rho.push_back(left_over);
    return rho;
  }

  [[nodiscard]] double posterior(const Pairs& rho) const {
    exact::Labels labels(points);
    std::iota(labels.begin(), labels.end(), 0);
    for (const auto& [red, blue] : rho) labels[blue] = red;
    return std::exp(enumerator_.log_posterior(labels));
  }

  /// Zero for two points of one colour.
  [[nodiscard]] double w(PointNumber a, PointNumber b) const {
    return (a < reds) == (b < reds) ? 0 : posterior({std::minmax(a, b)}) / posterior({});
  }

  /// The bracket of q_add that sums over the other partners of i.
  [[nodiscard]] double bracket(PointNumber i, PointNumber j) const {
    double value = 1;
    for (PointNumber other = 0; other < points; ++other) {
      if (other == j || w(i, other) == 0) continue;
      double denominator = 1;
      for (PointNumber s = 0; s < points; ++s) denominator += (s == i ? 0 : w(s, other)) + w(i, s);
      value -= (w(i, other) - std::sqrt(w(i, other))) / denominator;
    }
    return value;
  }

  exact::Enumerator enumerator_ = enumerator_of(scene);
};

TEST(Proposals, FollowThePapersFormulasAsTheMatchingChanges) {
  const PaperFormulas paper;
  const FixedPosterior posterior(paper.scene);
  Partition partition(posterior.sites);
  std::vector<std::int64_t> words(StatisticsDelta::words(2));
  Block block(posterior.sites, posterior.model, 1);
  block.open(posterior.sites.held(), partition, posterior.factor, StatisticsDelta(words, 1));
  block.list_clusters();
  Projection projection(block);
  projection.project(block, std::array{Colour::red, Colour::blue}, 0);
  const auto edges = projection.edges();
  ASSERT_EQ(edges.size(), 4 * 5);
  const auto ends = [&](EdgeIndex edge) {
    const auto number = [&](NodeIndex node) {
      return posterior.sites[projection.members(node).front()].number;
    };
    return std::pair(number(edges[edge].red), number(edges[edge].blue));
  };

  for (const ProposalKind kind : {ProposalKind::p1, ProposalKind::p2, ProposalKind::p3, ProposalKind::p4}) {
    Matching matching;
    matching.reset(projection);
    WeightTree q;
    q.reset(edges.size());
    const auto proposal = make_proposal(kind);
    proposal->weigh_all(matching, q);
    Random random({.seed = 1});
    for (int step = 0; step < 30; ++step) {
      const MatchingMove move = matching.move_by(random.below(edges.size())).value();
      matching.apply(move);
      proposal->reweigh(matching, move, q);
      PaperFormulas::Pairs rho;
      for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
        if (matching.contains(edge)) rho.push_back(ends(edge));
      }
      double total = 0;
      for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
        const double expected = paper.q(kind, rho, ends(edge).first, ends(edge).second);
        ASSERT_NEAR(q[edge] / expected, 1, 1e-10) << "P" << static_cast<int>(kind) + 1 << ", step " << step;
        total += expected;
      }
      ASSERT_NEAR(q.total() / total, 1, 1e-10);
    }
  }
}

TEST(WeightTree, ForgetsAHugeWeightAndNeverDrawsAZero) {
  WeightTree tree;
  tree.reset(600);
  tree.set(3, 1);
  tree.set(599, 3);
  tree.set(70, 1e200);
  EXPECT_EQ(tree.total(), 1e200);
  tree.set(70, 0);
  EXPECT_EQ(tree.total(), 4);
  tree.commit();
  tree.set(100, 50);
  EXPECT_EQ(tree.total(), 54);
  tree.roll_back();

  constexpr int draws = 10000;
  std::vector<int> counts(600);
  Random random({.seed = 1});
  for (int draw = 0; draw < draws; ++draw) ++counts[tree.draw(random)];
  EXPECT_EQ(counts[3] + counts[599], draws);
  EXPECT_NEAR(counts[3], draws / 4.0, 5 * std::sqrt(draws * 3 / 16.0));
}

}  // namespace
}  // namespace compclust::support

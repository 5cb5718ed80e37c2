#include "moves/paper/edge_proposals.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace compclust {

namespace {

/// The weight w as proposals see it: a zero is merely tiny, and a product of four stays in range.
/// Acceptance uses the true weights, so these bounds cost no exactness.
double bounded_weight(const Edge& edge) {
  constexpr double log_per_zero = 40;
  constexpr double log_bound = 160;
  return std::exp(std::clamp(edge.log_weight + log_per_zero * edge.zeros_shed, -log_bound, log_bound));
}

class UniformProposal final : public EdgeProposal {
 public:
  void weigh_all(const Matching& matching, WeightTree& q) override {
    for (EdgeIndex edge = 0; edge < matching.edges().size(); ++edge) q.set(edge, 1);
  }
  void reweigh(const Matching& /*matching*/, const MatchingMove& /*move*/, WeightTree& /*q*/) override {}
};

double p2_weight(double odds) { return odds; }
double p3_weight(double odds) { return odds / (1 + odds); }

/// q is a function of the odds of the edge's move, which change only at nodes whose link has changed.
template <double (*weight_for)(double odds)>
class InformedProposal final : public EdgeProposal {
 public:
  void weigh_all(const Matching& matching, WeightTree& q) override {
    const auto edges = matching.edges();
    weights_.resize(edges.size());
    std::ranges::transform(edges, weights_.begin(), bounded_weight);
    weight_from_partner_.assign(matching.links().size(), 0);
    for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
      if (edge == 0 || edges[edge].red != edges[edge - 1].red) weigh_at(matching, edges[edge].red, q);
    }
  }

  void reweigh(const Matching& matching, const MatchingMove& move, WeightTree& q) override {
    for (const EdgeIndex edge : used(move.added)) {
      weigh_at(matching, matching.edges()[edge].red, q);
      weigh_at(matching, matching.edges()[edge].blue, q);
    }
    for (const EdgeIndex edge : used(move.removed)) {
      for (const NodeIndex node : {matching.edges()[edge].red, matching.edges()[edge].blue}) {
        if (matching.links()[node] == no_edge) weigh_at(matching, node, q);
      }
    }
  }

 private:
  void weigh_at(const Matching& matching, NodeIndex node, WeightTree& q) {
    const auto edges = matching.edges();
    const EdgeIndex link = matching.links()[node];
    const NodeIndex partner = link == no_edge ? node : edges[link].other_end(node);
    const auto partner_edges = link == no_edge ? std::span<const EdgeIndex>{} : matching.edges_at(partner);
    for (const EdgeIndex edge : partner_edges)
      weight_from_partner_[edges[edge].other_end(partner)] = weights_[edge];

    for (const EdgeIndex edge : matching.edges_at(node)) {
      const NodeIndex target = edges[edge].other_end(node);
      const EdgeIndex rival = matching.links()[target];
      double gained = edge == link ? 1 : weights_[edge];
      double lost = link == no_edge ? 1 : weights_[link];
      if (rival != no_edge && rival != link) {
        lost *= weights_[rival];
        if (link != no_edge) gained *= weight_from_partner_[edges[rival].other_end(target)];
      }
      q.set(edge, weight_for(gained / lost));
    }
    for (const EdgeIndex edge : partner_edges) weight_from_partner_[edges[edge].other_end(partner)] = 0;
  }

  std::vector<double> weights_;
  std::vector<double> weight_from_partner_;  ///< By node, for the second edge of a double switch.
};

class PrecomputedProposal final : public EdgeProposal {
 public:
  void weigh_all(const Matching& matching, WeightTree& q) override {
    const auto edges = matching.edges();
    terms_.resize(edges.size());
    sums_.assign(matching.links().size(), {});
    for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
      const double weight = bounded_weight(edges[edge]);
      terms_[edge].root = std::sqrt(weight);
      sums_[edges[edge].red].weight += weight;
      sums_[edges[edge].blue].weight += weight;
    }
    for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
      NodeSums& red = sums_[edges[edge].red];
      NodeSums& blue = sums_[edges[edge].blue];
      const double root = terms_[edge].root;
      terms_[edge].claim = (root * root - root) / (1 + red.weight + blue.weight - root * root);
      red.claim += terms_[edge].claim;
      blue.claim += terms_[edge].claim;
    }
    for (EdgeIndex edge = 0; edge < edges.size(); ++edge) {
      q.set(edge, matching.contains(edge) ? q_remove(edge) : q_add(matching, edge));
    }
  }

  void reweigh(const Matching& matching, const MatchingMove& move, WeightTree& q) override {
    for (const EdgeIndex edge : used(move.added)) q.set(edge, q_remove(edge));
    for (const EdgeIndex edge : used(move.removed)) q.set(edge, q_add(matching, edge));
  }

 private:
  struct EdgeTerms {
    double root;   ///< √w.
    double claim;  ///< The edge's term in the sums of q_add: (w - √w) / (1 + the weights at either end).
  };
  struct NodeSums {
    double weight;
    double claim;
  };

  [[nodiscard]] double q_remove(EdgeIndex edge) const { return 1 / terms_[edge].root; }

  [[nodiscard]] double q_add(const Matching& matching, EdgeIndex edge) const {
    // Positive in exact arithmetic; the floor keeps it so beside a weight that dwarfs the rest.
    const auto unclaimed = [&](NodeIndex node) {
      return std::max(1 - (sums_[node].claim - terms_[edge].claim), 1e-9);
    };
    return terms_[edge].root * unclaimed(matching.edges()[edge].red) * unclaimed(matching.edges()[edge].blue);
  }

  std::vector<EdgeTerms> terms_;
  std::vector<NodeSums> sums_;
};

}  // namespace

std::unique_ptr<EdgeProposal> make_proposal(ProposalKind kind) {
  if (kind == ProposalKind::p1) return std::make_unique<UniformProposal>();
  if (kind == ProposalKind::p2) return std::make_unique<InformedProposal<p2_weight>>();
  if (kind == ProposalKind::p3) return std::make_unique<InformedProposal<p3_weight>>();
  return std::make_unique<PrecomputedProposal>();
}

}  // namespace compclust

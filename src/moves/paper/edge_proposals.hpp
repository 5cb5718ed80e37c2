#pragma once

#include <memory>

#include "moves/paper/matching.hpp"
#include "moves/paper/weight_tree.hpp"

namespace compclust {

/// The paper's q: how likely each edge is to be chosen, given the matching (Zanella 2015, section 4.1).
class EdgeProposal {
 public:
  virtual ~EdgeProposal() = default;

  virtual void weigh_all(const Matching& matching, WeightTree& q) = 0;
  /// Renews the weights that `move` has changed. The matching is the one after it.
  virtual void reweigh(const Matching& matching, const MatchingMove& move, WeightTree& q) = 0;
};

enum class ProposalKind {
  p1,  ///< Uniform over the edges.
  p2,  ///< In proportion to the posterior after the move.
  p3,  ///< In proportion to Barker's probability of accepting the move.
  p4,  ///< An approximation of P3 that depends only on whether the edge is a link.
};

std::unique_ptr<EdgeProposal> make_proposal(ProposalKind kind);

}  // namespace compclust

#pragma once

#include <memory>

#include "moves/paper/edge_proposals.hpp"

namespace compclust {

/// The paper's Metropolis-Hastings chain on the matchings of two colours.
class MatchingChain {
 public:
  explicit MatchingChain(ProposalKind kind) : proposal_(make_proposal(kind)) {}

  void reset(const Projection& projection);
  /// Proposes one move. If it is accepted it enters the block's delta, but the block's clusters change
  /// only when the matching is lifted.
  bool step(Block& block, Random& random);

  [[nodiscard]] const Matching& matching() const { return matching_; }

 private:
  double chance_of_proposing(const MatchingMove& move);

  std::unique_ptr<EdgeProposal> proposal_;
  Matching matching_;
  WeightTree q_;
};

}  // namespace compclust

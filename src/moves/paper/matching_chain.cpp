#include "moves/paper/matching_chain.hpp"

#include <cmath>

namespace compclust {

void MatchingChain::reset(const Projection& projection) {
  matching_.reset(projection);
  q_.reset(projection.edges().size());
  proposal_->weigh_all(matching_, q_);
  q_.total();
  q_.commit();
}

/// The paper counts one edge for a double switch, but two lead to it and two lead back.
double MatchingChain::chance_of_proposing(const MatchingMove& move) {
  double weight = 0;
  for (const EdgeIndex edge : used(move.triggers())) weight += q_[edge];
  return weight / q_.total();
}

bool MatchingChain::step(Block& block, Random& random) {
  if (matching_.edges().empty()) return false;
  block.count_proposals(1);
  const EdgeIndex edge = q_.draw(random);
  const std::optional<MatchingMove> move = matching_.move_by(edge);
  if (!move) return false;

  const double forward = chance_of_proposing(*move);
  matching_.apply(*move);
  proposal_->reweigh(matching_, *move, q_);
  const double backward = chance_of_proposing(move->reversed());
  matching_.apply(move->reversed());

  if (std::log(random.uniform() * forward / backward) < matching_.log_odds(*move) &&
      block.enter(matching_.change_by(edge, block), random)) {
    matching_.apply(*move);
    q_.commit();
    return true;
  }
  q_.roll_back();
  return false;
}

}  // namespace compclust

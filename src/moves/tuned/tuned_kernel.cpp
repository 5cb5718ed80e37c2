#include "moves/tuned/tuned_kernel.hpp"

#include <algorithm>
#include <cmath>

#include "moves/tuned/part_moves.hpp"
#include "moves/tuned/size_shares.hpp"
#include "moves/tuned/transfers.hpp"

namespace compclust {

namespace {

/// Moves of parts are dear, so they are left out of most sweeps where transfers do well.
constexpr double least_part_move_chance = 1.0 / 64;
constexpr int passes_over_few_points = 4;

}  // namespace

TunedKernel::TunedKernel(const Block& block) {
  if (block.model().is_flexible()) {
    transfers_ = std::make_unique<Transfers<FlexibleOffers>>(block);
    part_moves_ = std::make_unique<PartMoves<FlexibleSummary>>(block);
  } else {
    transfers_ = std::make_unique<Transfers<PlainOffers>>(block);
    part_moves_ = std::make_unique<PartMoves<ClusterSummary>>(block);
  }
}

void TunedKernel::prepare(const ClusterFactor& factor) {
  transfers_->prepare(factor);
  part_moves_->prepare(factor);
  // With two types, the exchange of rivals does all that a move of parts can.
  const double least = factor.model().types() == 2 ? 0 : least_part_move_chance;
  part_move_chance_ = std::max(least, std::pow(4 * stranded_share(factor.log_p()), 2));
}

void TunedKernel::update(Block& block, Random& random) {
  const int passes = block.model().points() <= few_points   ? passes_over_few_points
                     : random.uniform() < part_move_chance_ ? 1
                                                            : 0;
  for (int pass = 0; pass < passes; ++pass) part_moves_->update(block, random);
  transfers_->update(block, random);
}

}  // namespace compclust

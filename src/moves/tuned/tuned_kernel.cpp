#include "moves/tuned/tuned_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <concepts>
#include <type_traits>

#include "moves/tuned/knots.hpp"
#include "moves/tuned/part_moves.hpp"
#include "moves/tuned/size_shares.hpp"
#include "moves/tuned/transfers.hpp"

namespace compclust {

namespace {

/// Moves of parts are dear, so they are left out of most sweeps where transfers do well.
constexpr double least_part_move_chance = 1.0 / 64;
constexpr int passes_over_few_points = 4;
/// A smaller pattern gets so many draws anyway that its slowest link seldom holds it up.
constexpr std::size_t least_points_for_knots = 4000;
/// Of a block's sites. Where more are knots, transfers find ways round them for less.
constexpr double most_knots = 1.0 / 3;

}  // namespace

TunedKernel::TunedKernel(const Block& block) {
  const Model& model = block.model();
  block.with_summary([&]<class Summary>(Summary) {
    using Offers = std::conditional_t<std::same_as<Summary, FlexibleSummary>, FlexibleOffers, PlainOffers>;
    transfers_ = std::make_unique<Transfers<Offers>>(block);
    part_moves_ = std::make_unique<PartMoves<Summary>>(block);
    if (model.types() > 2 && model.points() > least_points_for_knots)
      knot_redraws_ = std::make_unique<KnotRedraws<Summary>>(block, most_knots);
  });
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
  // After the transfers, which bring the sites into the cache. They also outdate the clusters that moves of
  // parts have listed.
  if (passes == 0 && knot_redraws_) knot_redraws_->update(block, random);
}

}  // namespace compclust

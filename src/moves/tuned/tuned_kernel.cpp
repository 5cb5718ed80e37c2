#include "moves/tuned/tuned_kernel.hpp"

#include "moves/tuned/part_moves.hpp"

namespace compclust {

namespace {

/// Moves of parts are dear and seldom needed, so most sweeps of a block leave them out.
constexpr std::uint32_t sweeps_for_part_moves = 16;
/// Up to this many points they cost next to nothing.
constexpr std::size_t few_points = 200;

using PartMove = void (*)(Block&, SiteIndex, Exchange&, Random&);

/// Tries a move around every other free site.
void try_around_sites(PartMove try_move, Block& block, Exchange& move, Random& random) {
  const auto sites = block.free_sites();
  for (std::size_t at = random.below(2); at < sites.size(); at += 2) try_move(block, sites[at], move, random);
}

}  // namespace

void TunedKernel::update(Block& block, Random& random) {
  // Where singletons are forbidden or as good as that, transfers fail and these must do the mixing.
  if (random.below(sweeps_for_part_moves) == 0 || block.factor().singletons_are_rare() ||
      block.model().points() <= few_points) {
    block.list_clusters();
    try_around_sites(try_swap, block, move_, random);
    if (block.model().types() >= 4) try_around_sites(try_merge_or_split, block, move_, random);
    if (block.model().types() >= 3) try_around_sites(try_gather_or_scatter, block, move_, random);
  }
  transfers_.update(block, random);
}

}  // namespace compclust

#include "moves/tuned/tuned_kernel.hpp"

#include <cstdlib>

#include "moves/tuned/part_moves.hpp"

namespace compclust {

namespace {

double knob(const char* name, double fallback) {
  return std::getenv(name) ? std::atof(std::getenv(name)) : fallback;
}

using PartMove = void (*)(Block&, SiteIndex, Exchange&, Random&);

/// Tries a move around every `stride`-th free site, from a random start.
void try_every(std::uint32_t stride, PartMove try_move, Block& block, Exchange& move, Random& random) {
  const auto sites = block.free_sites();
  for (std::size_t at = random.below(stride); at < sites.size(); at += stride)
    try_move(block, sites[at], move, random);
}

}  // namespace

void TunedKernel::update(Block& block, Random& random) {
  static const auto swaps = static_cast<std::uint32_t>(knob("SWAP", 8));
  static const auto merges = static_cast<std::uint32_t>(knob("MERGE", 8));
  static const auto gathers = static_cast<std::uint32_t>(knob("GATHER", 16));
  if (block.free_sites().empty()) return;
  transfers_.update(block, random);
  // Where singletons are forbidden or as good as that, transfers fail and swaps must do the mixing.
  try_every(block.factor().singletons_are_rare() ? 1 : swaps, try_swap, block, move_, random);
  if (block.model().types() >= 4) try_every(merges, try_merge_or_split, block, move_, random);
  if (block.model().types() >= 3) try_every(gathers, try_gather_or_scatter, block, move_, random);
}

}  // namespace compclust

#pragma once

#include "moves/block.hpp"

// Metropolis-Hastings moves on several points at once, around one free site. `move` is scratch space.

namespace compclust {

/// Swaps the members of some types between the site's cluster and a neighbour's.
void try_swap(Block& block, SiteIndex index, Exchange& move, Random& random);

/// Merges the site's cluster with a neighbour's, or splits the two apart if they share one.
void try_merge_or_split(Block& block, SiteIndex index, Exchange& move, Random& random);

}  // namespace compclust

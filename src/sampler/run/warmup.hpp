#pragma once

#include "sampler/sweep/team.hpp"

namespace compclust {

/// Whether the chains have stopped drifting and have met, over the latter half of their warm-up so far.
/// Collective over all ranks.
bool chains_have_settled(Team& team, std::uint32_t chains);

}  // namespace compclust

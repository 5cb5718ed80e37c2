#pragma once

#include <vector>

#include "sampler/sweep/team.hpp"
#include "sampler/tally/chain_tally.hpp"
#include "storage/runs/run_reader.hpp"

namespace compclust {

/// Collective over all ranks. The first, which alone has a reader, shows one piece at a time to the others,
/// and each takes the partitions and tallies of the points that it holds.
void restore_pieces(Team& team, std::vector<ChainTally>& tallies, const RunHeader& header,
                    const RunReader* reader);

}  // namespace compclust

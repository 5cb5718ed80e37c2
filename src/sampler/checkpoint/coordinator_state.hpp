#pragma once

#include <vector>

#include "sampler/sweep/team.hpp"
#include "storage/runs/run_reader.hpp"
#include "storage/runs/series.hpp"

// The coordinators' state on its way to the first rank and back. Each function is collective over all ranks.

namespace compclust {

/// Every chain's draws on the first rank: all series, or those that are `wanted`.
std::vector<ChainDraws> gather_draws(Team& team, const RunHeader& header,
                                     bool (*wanted)(const StoredSeries&) = nullptr);

/// Fills the first rank's `state`, `tempering` and `ranks`.
void gather_coordinator_state(Team& team, RunHeader& header);

/// Only the first rank has a reader; all have the header's settings and state.
void restore_coordinator_state(Team& team, const Model& model, const RunHeader& header,
                               const RunReader* reader);

/// From the first rank.
void broadcast(const Communicator& world, NamedNumbers& rows);

}  // namespace compclust

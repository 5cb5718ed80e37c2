#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "model/parameters.hpp"
#include "parallel/communicator.hpp"

namespace compclust {

struct Replica {
  Parameters parameters;
  double power = 1;
  Statistics statistics;  ///< Beyond the coordinator, only the counts, and only if the moves need them.
};

/// What every rank of a team must know of a chain to do its next sweep.
struct ChainState {
  std::uint32_t chain = 0;
  std::uint64_t sweep = 0;
  std::uint32_t cold_replica = 0;
  bool resting = false;  ///< The chain has finished its step, and others of the team have not.
  double scatter_overrelaxation = 0;
  std::vector<Replica> replicas;
};

/// Takes the states of all a team's chains from the coordinator to its other ranks, in one message.
void broadcast(const Communicator& team, std::vector<ChainState>& states, bool with_counts);

/// Brings the coordinator the scatter that was drawn in other subteams. One rank `speaks_for` each replica.
void collect_scatter(const Communicator& team, std::vector<ChainState>& states,
                     const std::function<bool(std::uint32_t)>& speaks_for);

}  // namespace compclust

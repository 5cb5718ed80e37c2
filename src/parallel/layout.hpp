#pragma once

#include <cstdint>

#include "parallel/communicator.hpp"

namespace compclust {

struct Workload {
  std::uint32_t chains = 1;
  std::uint32_t replicas = 1;  ///< Of each chain: its temperatures under parallel tempering.
  std::uint64_t points = 0;
  bool divisible = true;     ///< Whether the pattern has more than one block.
  bool must_divide = false;  ///< Whether its blocks are to be shared out even if they are too small to pay.
};

/// ranks = teams × subteams × regions. A team runs some of the chains, each of its subteams some of their
/// replicas, and each rank of a subteam one region of the pattern. A team or subteam may be left with
/// nothing.
struct RankGrid {
  int teams = 1;
  int subteams = 1;
  int regions = 1;

  bool operator==(const RankGrid&) const = default;
};

/// The grid whose busiest rank has the least to do.
RankGrid choose_rank_grid(int ranks, const Workload& workload);

/// One rank's place in the grid.
struct Layout {
  Layout(const Communicator& all, const Workload& workload);

  /// The subteam that moves this replica of each of the team's chains.
  [[nodiscard]] int subteam_of(std::uint32_t replica) const {
    return static_cast<int>(replica) % grid.subteams;
  }
  /// The rank in `team` that has this rank's region in another subteam.
  [[nodiscard]] int peer_in(int other_subteam) const { return other_subteam * grid.regions + subteam.rank(); }
  /// The team's first rank draws its parameters and keeps its draws.
  [[nodiscard]] bool is_coordinator() const { return team.is_root(); }

  RankGrid grid;
  Communicator world;
  Communicator team;
  Communicator subteam;  ///< Ranked by region.
  Communicator region;   ///< The ranks of all teams and subteams that have this region.
  int subteam_index;
  std::uint32_t first_chain;
  std::uint32_t chains;  ///< The team's, which follow on from first_chain.
};

}  // namespace compclust

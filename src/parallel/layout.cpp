#include "parallel/layout.hpp"

#include <algorithm>
#include <limits>

namespace compclust {

namespace {

/// A round of messages takes about as long as updating this many points.
constexpr double message_cost = 100;
/// Regions smaller than this cannot keep a rank busy, since blocks are not divided.
constexpr double smallest_useful_region = 128;
/// From this size, holding a region on several ranks is avoided for the sake of memory.
constexpr double large_region = 1 << 19;

std::uint32_t divide_up(std::uint64_t items, int shares) {
  return static_cast<std::uint32_t>((items + shares - 1) / shares);
}

double sweep_cost(const RankGrid& grid, const Workload& workload) {
  const double points =
      std::max(static_cast<double>(workload.points), workload.must_divide ? large_region : 0);
  const double useful = workload.divisible ? std::max(1.0, points / smallest_useful_region) : 1;
  const double region = points / std::min<double>(grid.regions, useful);
  const double moves =
      divide_up(workload.chains, grid.teams) * divide_up(workload.replicas, grid.subteams) * region;
  const double messages =
      message_cost * ((grid.regions > 1 ? 1 : 0) + (grid.regions * grid.subteams > 1 ? 1 : 0));
  return (moves + messages) * (region > large_region && grid.teams * grid.subteams > 1 ? 1.1 : 1);
}

}  // namespace

RankGrid choose_rank_grid(int ranks, const Workload& workload) {
  RankGrid best;
  double least = std::numeric_limits<double>::infinity();
  for (int teams = ranks; teams >= 1; --teams) {
    for (int subteams = 1; teams * subteams <= ranks; ++subteams) {
      if (ranks % (teams * subteams) != 0) continue;
      const RankGrid grid{teams, subteams, ranks / (teams * subteams)};
      if (const double cost = sweep_cost(grid, workload); cost < least) {
        least = cost;
        best = grid;
      }
    }
  }
  return best;
}

Layout::Layout(const Communicator& all, const Workload& workload)
    : grid(choose_rank_grid(all.size(), workload)),
      world(all),
      team(all.split(all.rank() / (grid.subteams * grid.regions))),
      subteam(all.split(all.rank() / grid.regions)),
      region(all.split(all.rank() % grid.regions)),
      subteam_index(team.rank() / grid.regions),
      first_chain(divide_up(std::uint64_t{workload.chains} * (all.rank() / team.size()), grid.teams)),
      chains(divide_up(std::uint64_t{workload.chains} * (all.rank() / team.size() + 1), grid.teams) -
             first_chain) {}

}  // namespace compclust

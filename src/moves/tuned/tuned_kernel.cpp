#include "moves/tuned/tuned_kernel.hpp"

#include <algorithm>
#include <cmath>

#include "moves/tuned/part_moves.hpp"

namespace compclust {

namespace {

/// Moves of parts are dear, so they are left out of most sweeps where transfers do well.
constexpr double least_part_move_chance = 1.0 / 64;
/// Up to this many points they cost next to nothing.
constexpr std::size_t few_points = 200;

/// Of the clustered points, the share in clusters that transfers seldom make or unmake, because the next
/// smaller size is rare.
double stranded_share(const std::vector<double>& log_p) {
  double clustered = 1e-300;
  double stranded = 0;
  for (std::size_t at = 1; at < log_p.size(); ++at) {
    const double points = static_cast<double>(at + 1) * std::exp(log_p[at]);
    clustered += points;
    if (log_p[at - 1] < log_p[at] - 1) stranded += points;
  }
  return stranded / clustered;
}

using PartMove = void (*)(Block&, SiteIndex, Exchange&, Random&);

/// Tries a move around every other free site.
void try_around_sites(PartMove try_move, Block& block, Exchange& move, Random& random) {
  const auto sites = block.free_sites();
  for (std::size_t at = random.below(2); at < sites.size(); at += 2) try_move(block, sites[at], move, random);
}

}  // namespace

void TunedKernel::prepare(const ClusterFactor& factor) {
  transfers_.prepare(factor);
  // With two types, the exchange of rivals does all that a swap can.
  const double least = factor.model().types() == 2 ? 0 : least_part_move_chance;
  part_move_chance_ = std::max(least, 2 * stranded_share(factor.log_p()));
}

void TunedKernel::update(Block& block, Random& random) {
  if (random.uniform() < part_move_chance_ || block.model().points() <= few_points) {
    block.list_clusters();
    try_around_sites(try_swap, block, move_, random);
    if (block.model().types() >= 4) try_around_sites(try_merge_or_split, block, move_, random);
    if (block.model().types() >= 3) try_around_sites(try_gather_or_scatter, block, move_, random);
  }
  transfers_.update(block, random);
}

}  // namespace compclust

#include "moves/tuned/tuned_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "moves/tuned/part_moves.hpp"
#include "moves/tuned/transfers.hpp"

namespace compclust {

namespace {

/// Moves of parts are dear, so they are left out of most sweeps where transfers do well.
constexpr double least_part_move_chance = 1.0 / 64;
/// Up to this many points they cost next to nothing.
constexpr std::size_t few_points = 200;

/// Whether transfers seldom make or unmake clusters of this size, because the next smaller one is rare.
bool is_stranded(const std::vector<double>& log_p, std::size_t size) {
  return log_p[size - 2] < log_p[size - 1] - 1;
}

/// The share of the clustered points that are in clusters of stranded sizes.
double stranded_share(const std::vector<double>& log_p) {
  double clustered = 1e-300;
  double stranded = 0;
  for (std::size_t size = 2; size <= log_p.size(); ++size) {
    const double points = static_cast<double>(size) * std::exp(log_p[size - 1]);
    clustered += points;
    if (is_stranded(log_p, size)) stranded += points;
  }
  return stranded / clustered;
}

void cap_sum(std::vector<double>& chances) {
  const double sum = std::max(1.0, std::accumulate(chances.begin(), chances.end(), 0.0));
  for (double& chance : chances) chance /= sum;
}

using PartMove = void (*)(Block&, SiteIndex, Exchange&, Random&);

/// Tries a move around every other free site.
void try_around_sites(PartMove try_move, Block& block, Exchange& move, Random& random) {
  const auto sites = block.free_sites();
  for (std::size_t at = random.below(2); at < sites.size(); at += 2) try_move(block, sites[at], move, random);
}

}  // namespace

TunedKernel::TunedKernel(const Block& block) {
  if (block.model().is_flexible()) {
    transfers_ = std::make_unique<Transfers<FlexibleOffers>>(block);
  } else {
    transfers_ = std::make_unique<Transfers<PlainOffers>>(block);
  }
}

void TunedKernel::prepare(const ClusterFactor& factor) {
  transfers_->prepare(factor);
  // With two types, the exchange of rivals does all that a swap can.
  const double least = factor.model().types() == 2 ? 0 : least_part_move_chance;
  const std::vector<double>& log_p = factor.log_p();
  const double stranded = stranded_share(log_p);
  part_move_chance_ = std::max(least, 2 * stranded);
  // Gathering stranded sizes costs far less, since few singletons try it.
  gathering_chance_ = 16 * stranded;
  chances_of_all_.assign(log_p.size() + 1, 0);
  chances_of_stranded_.assign(log_p.size() + 1, 0);
  for (std::size_t size = 3; size <= log_p.size(); ++size) {
    const auto s = static_cast<double>(size);
    // Some times the share of points in such clusters, since most tries start where none can form.
    const double by_p = std::min(s, 8.0) * s * std::exp(log_p[size - 1]);
    chances_of_all_[size] = by_p + 0.25 / ((s - 2) * (s - 1));
    if (is_stranded(log_p, size)) chances_of_stranded_[size] = by_p;
  }
  cap_sum(chances_of_all_);
  cap_sum(chances_of_stranded_);
}

void TunedKernel::update(Block& block, Random& random) {
  const double luck = block.model().points() <= few_points ? 0 : random.uniform();
  if (luck <= part_move_chance_) {
    block.list_clusters();
    try_around_sites(try_swap, block, move_, random);
    if (block.model().types() >= 4) try_around_sites(try_merge_or_split, block, move_, random);
  }
  if (block.model().types() >= 3 && luck < std::max(least_part_move_chance, gathering_chance_)) {
    block.list_clusters();
    gathering_.update(block, luck < least_part_move_chance ? chances_of_all_ : chances_of_stranded_, random);
  }
  transfers_->update(block, random);
}

}  // namespace compclust

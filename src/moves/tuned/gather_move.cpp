#include <algorithm>
#include <cmath>

#include "moves/tuned/nearest.hpp"
#include "moves/tuned/part_moves.hpp"

namespace compclust {

namespace {

/// 0, 1, 2, ... with probability 1 / ((j + 1)(j + 2)): mostly small, yet any value is within reach.
std::uint32_t draw_excess(Random& random) {
  return static_cast<std::uint32_t>(std::min(1 / random.uniform(), 1e9)) - 1;
}

/// The chance that a gathering picks this size, and then one given set of companions among the candidates.
double gathering_chance(std::uint32_t size, std::size_t candidates) {
  double chance = 1.0 / ((size - 2) * (size - 1));
  for (std::uint32_t taken = 0; taken + 1 < size; ++taken)
    chance *= (taken + 1.0) / static_cast<double>(candidates - taken);
  return chance;
}

/// A uniform choice of `wanted` candidates (Knuth's selection sampling). False unless all are free singletons
/// that can share a cluster.
bool draw_companions(const Block& block, const Nearest& nearest, std::uint32_t wanted, Part& companions,
                     Random& random) {
  auto left = static_cast<std::uint32_t>(nearest.list().size());
  for (const SiteIndex candidate : nearest.list()) {
    if (random.below(left--) >= wanted - companions.size()) continue;
    const auto fits = [&](SiteIndex other) { return block.sites().are_neighbours(candidate, other); };
    if (!block.is_free(candidate) || block.moments(candidate).size > 1 ||
        !std::ranges::all_of(companions.members(), fits)) {
      return false;
    }
    companions.add(candidate, block.sites()[candidate]);
  }
  return true;
}

Change gathering(const Block& block, SiteIndex index, const Part& companions) {
  Moments cluster = Moments::of(block.sites()[index]);
  Change change{.sizes_gained = {companions.size() + 1, 0},
                .singletons_gained = -static_cast<int>(companions.size() + 1),
                .density_ratio = 1 / block.density(cluster)};
  for (const SiteIndex member : companions.members()) {
    const Moments point = Moments::of(block.sites()[member]);
    change.spread += joining_spread(cluster, point);
    change.density_ratio /= block.density(point);
    cluster = cluster + point;
  }
  change.density_ratio *= block.density(cluster);
  return change;
}

Change reversed(const Change& change) {
  return {change.sizes_gained, change.sizes_lost, -change.singletons_gained, -change.spread,
          1 / change.density_ratio};
}

}  // namespace

void try_gather_or_scatter(Block& block, SiteIndex index, Exchange& move, Random& random) {
  const SiteMap& sites = block.sites();
  const std::uint32_t present_size = block.moments(index).size;
  if (present_size == 2) return;
  const bool gathers = present_size == 1;
  const std::uint32_t size = gathers ? 3 + draw_excess(random) : present_size;
  if (size > block.model().types()) return;
  const Nearest nearest(sites, index, size - 1 + draw_excess(random));
  if (nearest.list().size() < size - 1) return;

  Part& companions = move.b1;
  companions.clear();
  if (gathers) {
    if (!draw_companions(block, nearest, size - 1, companions, random)) return;
  } else {
    block.for_each_member(index, [&](SiteIndex member) {
      if (member != index) companions.add(member, sites[member]);
    });
    if (nearest.count(companions) < companions.size()) return;
  }
  block.count_proposals(1);
  const Change forward = gathering(block, index, companions);
  const double chance = gathering_chance(size, nearest.list().size());
  // Both directions give up alike where these products leave the range in which odds() is exact.
  if (!(forward.density_ratio > 1e-100 && forward.density_ratio < 1e100 && chance > 1e-100)) return;
  const Change change = gathers ? forward : reversed(forward);
  if (!(random.uniform() < block.odds(change) * (gathers ? 1 / chance : chance)) ||
      !block.enter(change, random))
    return;

  if (gathers) return block.form({&index, 1}, companions.members());
  block.form({&index, 1}, {});
  for (const SiteIndex& member : companions.members()) block.form({&member, 1}, {});
}

}  // namespace compclust

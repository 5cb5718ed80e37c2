#include "moves/tuned/part_moves.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "moves/tuned/size_shares.hpp"

namespace compclust {

namespace {

/// Of the strain between two anchors. Further apart, their clusters seldom trade.
constexpr double anchor_reach = 5;
/// Of the squared reach of a cluster. A site with two neighbours of one type within it is contested.
constexpr double rival_reach = 0.4;
/// Contested sites get further passes, which together cost about this share of one over all sites.
constexpr double contested_work = 0.2;
constexpr double most_contested_passes = 4;

/// The exponent of the density of two points' gap, if they were members of one cluster. It is 1 on average.
template <class Summary>
double strain_between(const Block& block, SiteIndex one, SiteIndex other) {
  if constexpr (std::same_as<Summary, FlexibleSummary>) {
    const Centre a = block.point<Summary>(one).centre;
    const Centre b = block.point<Summary>(other).centre;
    const double along_z = a.z_variance == 0 ? 0 : (a.z - b.z) * (a.z - b.z) / (a.z_variance + b.z_variance);
    return block.factor().decay() * (squared_distance(a.mean, b.mean) / (a.variance + b.variance) + along_z);
  } else {
    return block.factor().decay() / 2 * squared_distance(block.sites()[one], block.sites()[other]);
  }
}

/// For each site, how far it must look to find two neighbours of one type.
PerSite<float> squared_rival_radii(const SiteMap& sites, std::size_t types) {
  PerSite<float> radii(sites.size(), std::numeric_limits<float>::infinity());
  std::vector<std::uint32_t> last_seen_by(types, ~0U);
  for (const SiteIndex index : sites.all()) {
    for (const SiteIndex other : sites.neighbours(index)) {
      if (std::exchange(last_seen_by[sites[other].type], offset(index)) != offset(index)) continue;
      radii[index] = static_cast<float>(squared_distance(sites[index], sites[other]));
      break;
    }
  }
  return radii;
}

}  // namespace

// The chances fall with the size, so that each cluster, and each pair that overlap, is tried about as often.
// Their scales are those that brought the slowest links of the benchmarks soonest to agreement.
template <class Summary>
PartMoves<Summary>::PartMoves(const Block& block)
    : squared_rival_radii_(squared_rival_radii(block.sites(), block.model().types())),
      own_(block.model()),
      pair_(block.model()) {
  constexpr std::size_t small = PairRedraw<Summary>::most_types;
  const std::size_t types = block.model().types();
  for (std::vector<double>* chances :
       {&redraw_chances_, &own_chances_, &pair_chances_, &merge_chances_, &any_chances_})
    chances->resize(types + 1);
  for (std::size_t size = 2; size <= types; ++size) {
    const auto s = static_cast<double>(size);
    redraw_chances_[size] = (types <= small ? 1 : size <= small ? 0.3 : 0) / s;
    pair_chances_[size] = (types <= small ? 0.4 : 0.5) / std::sqrt(std::max(s, 4.0));
    merge_chances_[size] = types <= small ? 0 : 1.6 / std::max(s, 4.0);
    // The moves' odds use these chances, so together they must not exceed 1.
    const double taken = redraw_chances_[size] + pair_chances_[size] + merge_chances_[size];
    own_chances_[size] = std::min((types > small ? 0.6 : 0.2) / s, 1 - taken);
    any_chances_[size] = taken + own_chances_[size];
  }
}

template <class Summary>
void PartMoves<Summary>::prepare(const ClusterFactor& factor) {
  // Where nearly all points are alone, their tries would be most of the cost.
  const double lone = std::min(
      1.0, 3 * clustered_share(factor.log_p()) + 1e-3 + 20 / static_cast<double>(factor.model().points()));
  redraw_chances_[1] = 0.05 * lone;
  own_chances_[1] = 0.2 * own_chances_[2] * lone;
  pair_chances_[1] = 0.08 * lone;
  any_chances_[1] = redraw_chances_[1] + own_chances_[1] + pair_chances_[1];
  redraw_.prepare(redraw_chances_);
  own_.prepare(factor, own_chances_);
  pair_.prepare(factor, pair_chances_);
  nearest_partners_ = static_cast<std::size_t>(std::max(4.0, 2 * usual_size(factor.log_p())));
}

template <class Summary>
void PartMoves<Summary>::update(Block& block, Random& random) {
  block.list_clusters();
  const auto sites = block.free_sites();
  contested_.restart(sites.size());
  for (const SiteIndex index : sites) {
    try_around(block, index, random);
    const double squared_reach = block.factor().squared_reach(block.sites().measurement(index).error);
    contested_.add_if(index, squared_rival_radii_[index] < rival_reach * squared_reach);
  }
  const auto contested = contested_.kept();
  const double affordable = contested_work * static_cast<double>(block.sites().count_in(block.cells())) /
                            static_cast<double>(contested.size() + 1);
  for (auto left = static_cast<int>(std::min(affordable, most_contested_passes) + random.uniform()); left > 0;
       --left) {
    for (const SiteIndex index : contested) try_around(block, index, random);
  }
}

template <class Summary>
inline void PartMoves<Summary>::try_around(Block& block, SiteIndex index, Random& random) {
  const std::uint32_t size = block.partition().size[index];
  const double luck = random.uniform();
  if (luck >= any_chances_[size]) return;
  if (luck < pair_chances_[size]) {
    try_regroup_both(block, index, random);
  } else if (luck < pair_chances_[size] + merge_chances_[size]) {
    try_merge_or_split(block, index, random);
  } else if (luck < any_chances_[size] - own_chances_[size]) {
    redraw_.try_move(block, index, random);
  } else {
    own_.try_move(block, {&index, 1}, random);
  }
}

/// Among the nearest few half the time, twice as many a quarter of the time, and so on.
template <class Summary>
SiteIndex PartMoves<Summary>::draw_partner(const SiteMap& sites, SiteIndex index, Random& random) const {
  const auto neighbours = sites.neighbours(index);
  const std::size_t nearest = nearest_partners_ << std::countr_zero(random() | 1U << 24);
  return neighbours[random.below(static_cast<std::uint32_t>(std::min(nearest, neighbours.size())))];
}

template <class Summary>
void PartMoves<Summary>::try_regroup_both(Block& block, SiteIndex index, Random& random) {
  const SiteIndex partner = draw_partner(block.sites(), index, random);
  if (block.lead(partner) == block.lead(index) || !block.is_free(partner) ||
      random.uniform() * pair_chances_[2] >= pair_chances_[block.partition().size[partner]] ||
      strain_between<Summary>(block, index, partner) > anchor_reach)
    return;
  pair_.try_move(block, std::array{index, partner}, random);
}

// The split is by sequential allocation (Dahl, 2003). Parts of one point are left to the other moves.
template <class Summary>
void PartMoves<Summary>::try_merge_or_split(Block& block, SiteIndex index, Random& random) {
  const SiteIndex partner = draw_partner(block.sites(), index, random);
  // Where a cluster might as well be two, some of its members are far apart.
  const double strain = strain_between<Summary>(block, index, partner);
  if (random.uniform() > 0.03 + strain * strain / 6) return;
  const bool splits = block.lead(partner) == block.lead(index);
  if (block.partition().size[partner] < (splits ? 4 : 2) || !block.is_free(partner)) return;
  const std::uint32_t whole = block.size(index) + (splits ? 0 : block.size(partner));
  if (whole > block.model().types() || whole <= PairRedraw<Summary>::most_types) return;

  move_.clear();
  if (!splits) {
    block.for_each_member(index, [&](SiteIndex member) { move_.a1.add(member); });
    block.for_each_member(partner, [&](SiteIndex member) { move_.b2.add(member); });
    if (!can_join(block.sites(), move_.a1, move_.b2)) return;
  }
  block.count_proposals(1);
  const double deal = deal_in_turn(block, index, partner, random);
  if (move_.a1.size() == 1 || move_.b1.size() == 1) return;
  const double splitting = merge_chances_[whole] * deal / merge_chances_[move_.a1.size()];
  const Change change = block.evaluate(move_);
  if (random.uniform() < block.factor().odds(change) * (splits ? 1 / splitting : splitting))
    block.apply(move_, change, random);
}

template <class Summary>
double PartMoves<Summary>::deal_in_turn(const Block& block, SiteIndex index, SiteIndex partner,
                                        Random& random) {
  const bool splits = block.lead(partner) == block.lead(index);
  others_.clear();
  const auto list = [&](SiteIndex member) {
    if (member != index && member != partner) others_.push_back(member);
  };
  block.for_each_member(index, list);
  if (!splits) block.for_each_member(partner, list);
  // The order must be the same on the way back.
  std::ranges::sort(others_);
  if (splits) {
    move_.a1.add(index);
    move_.b1.add(partner);
  }
  const ClusterFactor& factor = block.factor();
  std::array parts{block.point<Summary>(index), block.point<Summary>(partner)};
  double deal = 1;
  for (const SiteIndex member : others_) {
    const auto point = block.point<Summary>(member);
    const double pull =
        factor.decay() * (factor.joining_spread(point, parts[1]) - factor.joining_spread(point, parts[0]));
    const double leaving = 1 / (1 + std::exp(std::clamp(pull, -20.0, 20.0)));
    const bool leaves = splits ? random.uniform() < leaving : block.lead(member) == block.lead(partner);
    deal *= leaves ? leaving : 1 - leaving;
    parts[leaves ? 1 : 0] += point;
    if (splits) (leaves ? move_.b1 : move_.a1).add(member);
  }
  return deal;
}

template class PartMoves<ClusterSummary>;
template class PartMoves<FlexibleSummary>;

}  // namespace compclust

#include "moves/tuned/part_moves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "spatial/hashing.hpp"

namespace compclust {

namespace {

/// The nearest few neighbours of a site, from which a move picks its partners.
class Nearest {
 public:
  /// All of them if there are fewer than `count`.
  Nearest(const SiteMap& sites, SiteIndex centre, std::size_t count)
      : sites_(&sites), centre_(centre), list_(sites.neighbours(centre)) {
    list_ = list_.first(std::min(count, list_.size()));
  }

  [[nodiscard]] std::span<const SiteIndex> list() const { return list_; }

  /// How many members of `part`, all neighbours of the centre, are in the list.
  [[nodiscard]] std::uint32_t count(const Part& part) const {
    const auto last = order(list_.back());
    return static_cast<std::uint32_t>(
        std::ranges::count_if(part.members(), [&](SiteIndex member) { return order(member) <= last; }));
  }

 private:
  [[nodiscard]] std::pair<double, SiteIndex> order(SiteIndex other) const {
    return {squared_distance((*sites_)[centre_], (*sites_)[other]), other};
  }

  const SiteMap* sites_;
  SiteIndex centre_;
  std::span<const SiteIndex> list_;
};

/// The nearest 4 neighbours half the time, 8 a quarter of the time, and so on.
Nearest draw_nearest(const SiteMap& sites, SiteIndex index, Random& random) {
  return {sites, index, std::size_t{4} << std::countr_zero(random() | (1U << 24))};
}

SiteIndex draw_from(const Nearest& nearest, Random& random) {
  return nearest.list()[random.below(static_cast<std::uint32_t>(nearest.list().size()))];
}

/// The types whose members change sides in a swap: always the partner's, never the site's own.
class SwappedTypes {
 public:
  SwappedTypes(TypeIndex own, TypeIndex partner, Random& random)
      : own_(own), partner_(partner), coins_(random()) {}

  /// The other types all swap, or none do, or each tosses a coin.
  [[nodiscard]] bool contains(TypeIndex type) const {
    if (type == own_ || type == partner_) return type == partner_;
    return coins_ % 4 == 0 ? scramble(coins_ + type) % 2 == 0 : coins_ % 4 == 1;
  }

 private:
  TypeIndex own_;
  TypeIndex partner_;
  std::uint64_t coins_;
};

}  // namespace

void try_swap(Block& block, SiteIndex index, Exchange& move, Random& random) {
  if (block.size(index) == 1) return;
  const SiteMap& sites = block.sites();
  const Nearest nearest = draw_nearest(sites, index, random);
  const SiteIndex partner = draw_from(nearest, random);
  if (!block.is_free(partner) || block.lead(partner) == block.lead(index)) return;

  const SwappedTypes swapped(sites[index].type, sites[partner].type, random);
  const auto divide = [&](SiteIndex cluster, Part& staying, Part& going) {
    block.for_each_member(cluster, [&](SiteIndex member) {
      (swapped.contains(sites[member].type) ? going : staying).add(member);
    });
  };
  move.clear();
  divide(index, move.a1, move.b1);
  // The way back starts by picking a member of the part that was given away.
  if (move.b1.empty()) return;
  divide(partner, move.a2, move.b2);
  block.count_proposals(1);
  const Change change = block.evaluate(move);
  if (random.uniform() * nearest.count(move.b2) < block.factor().odds(change) * nearest.count(move.b1) &&
      can_join(sites, move.a1, move.b2) && can_join(sites, move.a2, move.b1)) {
    block.apply(move, change, random);
  }
}

// The split deals the other members to the two sides by coin tosses (Jain and Neal, 2004). Parts of one point
// are left to the transfers.
void try_merge_or_split(Block& block, SiteIndex index, Exchange& move, Random& random) {
  if (block.size(index) == 1) return;
  const SiteMap& sites = block.sites();
  const SiteIndex partner = draw_from(draw_nearest(sites, index, random), random);
  if (!block.is_free(partner)) return;
  const bool splitting = block.lead(partner) == block.lead(index);
  if (block.size(partner) < (splitting ? 4 : 2)) return;

  move.clear();
  block.for_each_member(index, [&](SiteIndex member) {
    const bool leaves = splitting && member != index && (member == partner || random.below(2) == 0);
    (leaves ? move.b1 : move.a1).add(member);
  });
  if (splitting) {
    if (move.a1.size() == 1 || move.b1.size() == 1) return;
  } else {
    block.for_each_member(partner, [&](SiteIndex member) { move.b2.add(member); });
    if (!can_join(sites, move.a1, move.b2)) return;
  }
  block.count_proposals(1);
  const int tosses = static_cast<int>(move.a1.size() + move.b1.size() + move.b2.size()) - 2;
  const Change change = block.evaluate(move);
  if (random.uniform() < std::ldexp(block.factor().odds(change), splitting ? tosses : -tosses))
    block.apply(move, change, random);
}

}  // namespace compclust

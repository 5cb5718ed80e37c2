#include "moves/tuned/exchanges.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "moves/tuned/size_shares.hpp"

namespace compclust {

namespace {

/// Below 1, lest two points in one place trade in every sweep, which a thinned chain would never see.
constexpr double trying_chance = 0.9;
/// About as many pairs as a block tries for each site, if all are clustered. One that has more keeps to the
/// closest.
constexpr double pairs_a_clustered_site = 0.15;
constexpr float few_pairs = 8;

/// The change in the spread of a cluster when its member at `place` gives way to another point.
template <class Offers, class Summary>
[[gnu::always_inline]] inline double strain(const Block& block, Hosts<Offers>& hosts, LocalIndex place,
                                            const Summary& leaving, const Summary& coming) {
  if (const std::optional<double> spread =
          replacing_spread(hosts[hosts.holder(place)].members, leaving, coming))
    return *spread;
  const Summary others = hosts.companions(block, place);
  return block.factor().joining_spread(coming, others) - block.factor().joining_spread(leaving, others);
}

}  // namespace

template <class Offers>
void Exchanges<Offers>::prepare(const ClusterFactor& factor) {
  // Rivals stand in each other's way where most points are clustered.
  const double clustered = clustered_share(factor.log_p());
  pairs_a_site_ = static_cast<float>(pairs_a_clustered_site * clustered * clustered);
}

// No size changes, and most exchanges fail on their spreads alone, so g is left to a second test.
template <class Offers>
void Exchanges<Offers>::update(Block& block, Hosts<Offers>& hosts, Random& random) {
  const ClusterFactor& factor = block.factor();
  list_pairs(block, random);
  block.count_proposals(pairs_.kept().size());
  for (const Rivalry* pair : pairs_.kept()) {
    const LocalIndex first = hosts.local_indices()[pair->one];
    const LocalIndex second = hosts.local_indices()[pair->other];
    if (either(second == no_host, either(hosts[first].is_frozen, hosts[second].is_frozen))) continue;
    const auto one = block.point<Summary>(pair->one);
    const auto other = block.point<Summary>(pair->other);
    const double spread = strain(block, hosts, first, one, other) + strain(block, hosts, second, other, one);
    const double luck = random.uniform() * (1 / trying_chance);
    const bool has_company =
        hosts[hosts.holder(first)].members.size + hosts[hosts.holder(second)].members.size > 2;
    if (both(ClusterFactor::is_below_exp(luck, -factor.decay() * spread), both(luck < 1, has_company)))
      complete(block, hosts, *pair, spread, random);
  }
}

template <class Offers>
void Exchanges<Offers>::list_pairs(const Block& block, Random& random) {
  const SiteMap& sites = block.sites();
  const CellBox& cells = block.cells();
  // Twice as far in one block of eight, and so on.
  const auto look = static_cast<float>(1 << std::countr_zero(random() | 1U << 30) / 3);
  auto squared_reach = look * static_cast<float>(block.factor().squared_reach(0));
  const std::size_t count = sites.count_in(cells);
  pairs_.restart(Rivalries::most_rivals * count);
  for (int row = cells.row0; row < cells.row1; ++row) {
    for (const Rivalry& pair : rivalries_.of(sites.row(cells, row)))
      pairs_.add_if(&pair, pair.squared_reach < squared_reach);
  }
  const std::span<const Rivalry* const> near = pairs_.kept();
  const float affordable = look * std::max(pairs_a_site_ * static_cast<float>(count), few_pairs);
  if (static_cast<float>(near.size()) <= affordable) return;
  squared_reach *= affordable / static_cast<float>(near.size());
  pairs_.restart(near.size());
  for (const Rivalry* pair : near) pairs_.add_if(pair, pair->squared_reach < squared_reach);
}

template <class Offers>
void Exchanges<Offers>::complete(Block& block, Hosts<Offers>& hosts, const Rivalry& pair, double spread,
                                 Random& random) {
  const LocalIndex one = hosts.local_indices()[pair.one];
  const LocalIndex other = hosts.local_indices()[pair.other];
  Summary& first = hosts[hosts.holder(one)].members;
  Summary& second = hosts[hosts.holder(other)].members;
  if (!hosts.admits(block.sites(), hosts.holder(one), pair.other) ||
      !hosts.admits(block.sites(), hosts.holder(other), pair.one))
    return;
  const Summary new_first = hosts.companions(block, one) + block.point<Summary>(pair.other);
  const Summary new_second = hosts.companions(block, other) + block.point<Summary>(pair.one);
  const ClusterFactor& factor = block.factor();
  const Change change{.spread = spread,
                      .density_ratio = factor.density(new_first) / factor.density(first) *
                                       (factor.density(new_second) / factor.density(second))};
  if (!(random.uniform() < factor.density_odds(change)) || !block.enter(change, random)) return;
  first.assign(new_first);
  second.assign(new_second);
  hosts.exchange(one, other);
}

template class Exchanges<PlainOffers>;
template class Exchanges<FlexibleOffers>;

}  // namespace compclust

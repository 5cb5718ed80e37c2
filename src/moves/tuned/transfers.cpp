#include "moves/tuned/transfers.hpp"

#include <algorithm>
#include <bit>

#include "moves/tuned/size_shares.hpp"

namespace compclust {

template <class Offers>
void Transfers<Offers>::prepare(const ClusterFactor& factor) {
  hosts_.prepare(factor);
  // Rivals stand in each other's way where most points are clustered.
  const double clustered = clustered_share(factor.log_p());
  rivals_chance_ = std::clamp(2 * clustered * clustered, 0.25, 1.0);
}

template <class Offers>
void Transfers<Offers>::update(Block& block, Random& random) {
  hosts_.open(block, block.sweep() % 2 == 0);
  const bool has_rivals = random.uniform() < rivals_chance_;
  for (std::uint32_t turn = 0; turn + 1 < block.model().types(); ++turn) {
    const Movers movers = hosts_.lift(block, turn);
    if (movers.all.empty()) continue;
    block.count_proposals(movers.all.size());
    // A round's weights must not depend on where its own movers are. But the other round stands still, so the
    // hosts that it has taken can be kept from drawing proposals in vain.
    const auto [first, second] = movers.rounds;
    hosts_.withhold_offers(second);
    transfer(block, first, random);
    hosts_.renew_offers(second);
    hosts_.withhold_offers(first);
    transfer(block, second, random);
    if (has_rivals) exchange_rivals(block, movers, random);
    hosts_.drop(block, turn + 2 == block.model().types());
  }
  hosts_.close(block);
}

template <class Offers>
[[gnu::always_inline]] inline Change Transfers<Offers>::evaluate(const Block& block, Guest guest,
                                                                 LocalIndex to) {
  return block.factor().transfer(block.point<typename Offers::Summary>(guest.site),
                                 hosts_[guest.host].members, hosts_[to].members);
}

// The second test (delayed acceptance) sets the exact odds against the rough ones. Neither test depends on
// the round's other movers, who can only get to a host first.
template <class Offers>
void Transfers<Offers>::transfer(Block& block, std::span<const LocalIndex> movers, Random& random) {
  for (const Proposal& move : proposer_.propose(block, hosts_, movers, random)) {
    auto& host = hosts_[move.host];
    if (host.is_taken) continue;
    const Guest guest = hosts_.guest(move.mover);
    const Change change = evaluate(block, guest, move.host);
    if (!block.factor().is_below_odds(random.uniform() * move.rough_move, move.rough_stay, change)) continue;
    // A single point was found as a neighbour.
    if (host.members.size > 1 && !hosts_.admits(block.sites(), move.host, guest.site)) continue;
    if (!block.enter(change, random)) continue;
    hosts_[guest.host].is_taken = false;
    host.is_taken = move.host != no_host;
    hosts_.send(move.mover, move.host);
  }
}

// Each mover picks a near neighbour, and two that pick the same one are rivals. That does not depend on
// where the movers are, so exchanging two rivals' hosts is a symmetric proposal.
template <class Offers>
void Transfers<Offers>::exchange_rivals(Block& block, const Movers& movers, Random& random) {
  rivals_.restart(movers.all.size());
  for (const LocalIndex mover : movers.all) {
    const auto neighbours = hosts_.order().later_neighbours(hosts_.guest(mover).site);
    const std::size_t near =
        std::min<std::size_t>(std::countr_zero(random() | 1U << 31), neighbours.size() - 1);
    const LocalIndex picked = hosts_.local_indices()[neighbours[near]];
    const LocalIndex rival = std::exchange(hosts_[picked].rival, mover);
    rivals_.add_if({rival, mover}, both(rival >= movers.lowest, picked != no_host));
  }
  for (const auto& [first, second] : rivals_.kept()) try_exchange(block, first, second, random);
}

template <class Offers>
void Transfers<Offers>::try_exchange(Block& block, LocalIndex first, LocalIndex second, Random& random) {
  const Guest one = hosts_.guest(first);
  const Guest other = hosts_.guest(second);
  if (one.host == other.host) return;
  block.count_proposals(1);
  // No size changes, and most exchanges fail on their spreads alone, so g is left to a second test.
  const ClusterFactor& factor = block.factor();
  const auto strain = [&](Guest guest, LocalIndex to) {
    const auto point = block.point<typename Offers::Summary>(guest.site);
    return factor.joining_spread(point, hosts_[to].members) -
           factor.joining_spread(point, hosts_[guest.host].members);
  };
  Change change{.spread = strain(one, other.host) + strain(other, one.host)};
  if (!ClusterFactor::is_below_exp(random.uniform(), -factor.decay() * change.spread)) return;
  if (!block.model().has_uniform_density()) {
    change.density_ratio =
        evaluate(block, one, other.host).density_ratio * evaluate(block, other, one.host).density_ratio;
    if (!(random.uniform() < factor.density_odds(change))) return;
  }
  if (hosts_.admits(block.sites(), other.host, one.site) &&
      hosts_.admits(block.sites(), one.host, other.site) && block.enter(change, random)) {
    hosts_.send(first, other.host);
    hosts_.send(second, one.host);
  }
}

template class Transfers<PlainOffers>;
template class Transfers<FlexibleOffers>;

}  // namespace compclust

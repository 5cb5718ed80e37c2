#include "moves/tuned/transfers.hpp"

namespace compclust {

template <class Offers>
void Transfers<Offers>::update(Block& block, Random& random) {
  // A sweep down nearly undoes one up. A point between two even partners would go round in that cycle.
  constexpr std::uint32_t blocks_for_each_out_of_step = 16;
  hosts_.open(block, (block.sweep() % 2 == 0) != (random.below(blocks_for_each_out_of_step) == 0));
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
    hosts_.drop(block, turn + 2 == block.model().types());
  }
  exchanges_.update(block, hosts_, random);
  hosts_.close(block);
}

// The second test (delayed acceptance) sets the exact odds against the rough ones. Neither test depends on
// the round's other movers, who can only get to a host first.
template <class Offers>
void Transfers<Offers>::transfer(Block& block, std::span<const LocalIndex> movers, Random& random) {
  for (const Proposal& move : proposer_.propose(block, hosts_, movers, random)) {
    auto& host = hosts_[move.host];
    if (host.is_taken) continue;
    const Guest guest = hosts_.guest(move.mover);
    const Change change = block.factor().transfer(block.point<typename Offers::Summary>(guest.site),
                                                  hosts_[guest.host].members, host.members);
    if (!block.factor().is_below_odds(random.uniform() * move.rough_move, move.rough_stay, change)) continue;
    // A single point was found as a neighbour.
    if (host.members.size > 1 && !hosts_.admits(block.sites(), move.host, guest.site)) continue;
    if (!block.enter(change, random)) continue;
    hosts_[guest.host].is_taken = false;
    host.is_taken = move.host != no_host;
    hosts_.send(move.mover, move.host);
  }
}

template class Transfers<PlainOffers>;
template class Transfers<FlexibleOffers>;

}  // namespace compclust

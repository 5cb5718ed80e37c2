#include "moves/tuned/transfers.hpp"

#include <algorithm>
#include <bit>

namespace compclust {

void Transfers::update(Block& block, Random& random) {
  hosts_.open(block, random.below(2) == 0);
  const bool has_rivals = random.below(2) == 0;
  suitors_ = 0;
  // With two types, the second could join nothing.
  const std::size_t turns = block.model().types() == 2 ? 1 : block.model().types();
  for (std::uint32_t turn = 0; turn < turns; ++turn) {
    const std::span<Guest> guests = hosts_.lift(block.sites(), turn);
    if (guests.empty()) continue;
    block.count_proposals(hosts_.movers().size());
    transfer(block, guests, proposer_.propose(block.sites(), hosts_, guests, random), random);
    if (has_rivals) exchange_rivals(block, guests, random);
    hosts_.drop(block);
  }
  hosts_.close(block);
}

inline Change Transfers::evaluate(const Block& block, Guest guest, HostIndex to) {
  const Moments point = Moments::of(block.sites()[guest.site]);
  const Moments left = hosts_[guest.host].moments();
  const Moments joined = hosts_[to].moments();
  Change change{.sizes_lost = {left.size + 1, joined.size},
                .sizes_gained = {left.size, joined.size + 1},
                .spread = joining_spread(point, joined) - joining_spread(point, left)};
  if (!block.model().has_uniform_density()) {
    change.density_ratio = block.density(joined + point) * block.density(left) /
                           (block.density(joined) * block.density(left + point));
  }
  return change;
}

bool Transfers::admits(const SiteMap& sites, HostIndex host, SiteIndex site) {
  std::uint32_t missing = hosts_[host].size;
  for (const SiteIndex other : sites.neighbours(site)) {
    if (missing == 0) break;
    missing -= static_cast<std::uint32_t>(hosts_.host_of()[other] == host);
  }
  return missing == 0;
}

// The second test (delayed acceptance) sets the exact odds against the rough ones. Neither test depends on
// the other guests, so only the check that the host is still free has to be made in order.
void Transfers::transfer(Block& block, std::span<Guest> guests, std::span<const Proposal> proposals,
                         Random& random) {
  accepted_.restart(proposals.size());
  for (const Proposal& proposal : proposals) {
    const Guest guest = guests[proposal.guest];
    const Change change = evaluate(block, guest, proposal.host);
    const double stay = static_cast<double>(proposal.rough_stay) * hosts_[guest.host].shares();
    const double move = static_cast<double>(proposal.rough_move) * hosts_[proposal.host].shares();
    accepted_.add_if({change, proposal.guest, proposal.host},
                     random.uniform() * move < block.odds(change) * stay);
  }
  for (const Accepted& move : accepted_.kept()) {
    Guest& guest = guests[move.guest];
    Host& host = hosts_[move.host];
    // A single point was found as a neighbour.
    if (host.is_taken || (host.size > 1 && !admits(block.sites(), move.host, guest.site)) ||
        !block.enter(move.change, random))
      continue;
    hosts_[guest.host].is_taken = false;
    host.is_taken = move.host != no_host;
    hosts_.send(guest, move.host);
  }
}

// Each guest courts the host of a near neighbour, and two that court the same one are rivals. That does not
// depend on where the guests are, so exchanging two rivals' hosts is a symmetric proposal.
void Transfers::exchange_rivals(Block& block, std::span<Guest> guests, Random& random) {
  rivals_.restart(guests.size());
  const std::uint32_t first = suitors_ + 1;
  const std::int32_t mark = hosts_.mark();
  suitors_ += guests.size();
  for (std::uint32_t at = 0; at < guests.size(); ++at) {
    const auto neighbours = block.sites().neighbours(guests[at].site);
    const std::size_t near =
        std::min<std::size_t>(std::countr_zero(random() | 1U << 31), neighbours.size() - 1);
    const HostIndex courted = hosts_.host_of()[neighbours[near]];
    const std::uint32_t suitor = std::exchange(hosts_[courted].suitor, first + at);
    rivals_.add_if({suitor - first, at}, both(suitor >= first, hosts_.offers()[courted].expiry > mark));
  }
  for (const auto& [one, other] : rivals_.kept()) {
    if (guests[one].host != guests[other].host) try_exchange(block, guests[one], guests[other], random);
  }
}

void Transfers::try_exchange(Block& block, Guest& one, Guest& other, Random& random) {
  block.count_proposals(1);
  const Change there = evaluate(block, one, other.host);
  const Change back = evaluate(block, other, one.host);
  const Change change{.spread = there.spread + back.spread,
                      .density_ratio = there.density_ratio * back.density_ratio};
  if (random.uniform() < block.odds(change) && admits(block.sites(), other.host, one.site) &&
      admits(block.sites(), one.host, other.site) && block.enter(change, random)) {
    const HostIndex first_host = one.host;
    hosts_.send(one, other.host);
    hosts_.send(other, first_host);
  }
}

}  // namespace compclust

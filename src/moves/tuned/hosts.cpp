#include "moves/tuned/hosts.hpp"

#include <algorithm>
#include <utility>

#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

TurnOrder order_of(const Block& block, bool upwards) {
  return {block.sites(), static_cast<std::uint32_t>(block.model().types()), upwards};
}

}  // namespace

template <class Offers>
Hosts<Offers>::Hosts(const Block& block)
    : orders_{order_of(block, false), order_of(block, true)},
      local_indices_(block.sites().size(), no_host),
      offers_(block) {}

template <class Offers>
inline void Hosts<Offers>::enrol(const Block& block, LocalIndex guest) {
  const auto [site, holder] = guests_[guest];
  Host<Summary>& host = hosts_[holder];
  host.members += block.point<Summary>(site);
  offers_.post(holder, host.members);
  queue(guest);
  host.is_taken = false;
}

template <class Offers>
inline void Hosts<Offers>::withdraw(const Block& block, LocalIndex guest) {
  const auto [site, holder] = guests_[guest];
  Host<Summary>& host = hosts_[holder];
  next_[holder] = next_[guest];
  if constexpr (std::same_as<Summary, ClusterSummary>) {
    host.members -= block.point<Summary>(site);
  } else {
    const std::uint32_t staying = host.members.size - 1;
    host.members.assign(block.point<Summary>(guests_[holder].site));
    for (LocalIndex member = next_[holder]; host.members.size < staying; member = next_[member])
      host.members += block.point<Summary>(guests_[member].site);
  }
  offers_.post(holder, host.members);
  host.last += only_if(host.last == guest, holder - guest);
  host.is_taken = true;
}

/// A block reads its sites in the order of the turns, which the processor cannot foresee.
template <class Offers>
[[gnu::always_inline]] inline void Hosts<Offers>::prefetch_sites(const Block& block) const {
  constexpr std::size_t sites_in_cache = 8192;
  const SiteMap& sites = block.sites();
  for (int row = block.cells().row0; sites.size() > sites_in_cache && row < block.cells().row1; ++row) {
    const SiteRange range = sites.row(block.cells(), row);
    if (range.size() == 0) continue;
    order_->prefetch_lists(range);
    prefetch(&sites[SiteIndex{range.first}], range.size());
    prefetch(block.partition().size, range);
    prefetch(block.partition().lead, range);
    prefetch(local_indices_, range);
  }
}

template <class Offers>
void Hosts<Offers>::open(const Block& block, bool upwards) {
  order_ = &orders_[upwards ? 1 : 0];
  prefetch_sites(block);
  number_sites(block);
  find_guests(block);
  const std::span<const LocalIndex> guests = first_guests_.kept();
  const auto later = std::ranges::upper_bound(guests, order_->places(0).second);
  waiting_ = {later, guests.end()};
  for (const LocalIndex local : waiting_) {
    offers_.withhold(local);
    enrol(block, local);
  }
  // Those of the first turn would be withdrawn at once.
  for (const LocalIndex local : std::span(guests.begin(), later)) hosts_[guests_[local].host].is_taken = true;
}

/// Each site starts alone in its own host, in the order of the turns. Those with company are picked.
template <class Offers>
void Hosts<Offers>::number_sites(const Block& block) {
  const SiteMap& sites = block.sites();
  const std::span<const SiteIndex> sorted = order_->sort(sites, block.cells());
  local_count_ = static_cast<LocalIndex>(sorted.size() + 1);
  if (local_count_ > hosts_.size()) {
    guests_.resize(local_count_);
    next_.resize(local_count_);
    hosts_.resize(local_count_);
    rolls_.resize(local_count_);
    lowest_.resize(local_count_);
  }
  offers_.open(sorted.empty() ? Location{} : Location(sites[sorted.front()]), local_count_);
  picked_.restart(local_count_);
  LocalIndex local = no_host;
  for (const SiteIndex index : sorted) {
    local_indices_[index] = ++local;
    guests_[local] = {index, no_host};
    rolls_[local] = {};
    Host<Summary>& host = hosts_[local];
    host.members.assign(block.point<Summary>(index));
    host.last = local;
    host.is_taken = host.has_changed = host.is_frozen = false;
    picked_.add_if(local, block.partition().size[index] > 1);
  }
  // Nobody looks at the offers of the first turn.
  for (local = order_->places(0).second + 1; local < local_count_; ++local)
    offers_.post(local, hosts_[local].members);
}

/// Points each member of a free cluster to its holder, and freezes the members of the others.
template <class Offers>
void Hosts<Offers>::find_guests(const Block& block) {
  for (const LocalIndex local : picked_.kept()) {
    Roll& roll = rolls_[guests_[local].host = local_indices_[block.lead(guests_[local].site)]];
    roll = {local, roll.members + 1};
  }
  // The leads of these lie outside the block.
  rolls_[no_host] = {};
  first_guests_.restart(local_count_);
  Shortlist<LocalIndex>& frozen = movers_;
  frozen.restart(local_count_);
  for (const LocalIndex local : picked_.kept()) {
    Guest& guest = guests_[local];
    const Roll roll = rolls_[guest.host];
    const bool is_free = roll.members == block.partition().size[guest.site];
    const bool is_guest = both(is_free, roll.latest != local);
    guest.host = only_if(is_guest, roll.latest);
    first_guests_.add_if(local, is_guest);
    frozen.add_if(local, !is_free);
  }
  // A frozen site passes for the holder of a cluster that offers nothing.
  for (const LocalIndex local : frozen.kept()) {
    hosts_[local].members.size = 2;
    hosts_[local].is_frozen = true;
    offers_.withhold(local);
  }
}

template <class Offers>
Movers Hosts<Offers>::lift(const Block& block, std::uint32_t turn) {
  const auto [first, last] = order_->places(turn);
  movers_.restart(last - first);
  // A guest's own host is as small as that of one who is alone.
  for (LocalIndex local = first + 1; local <= last; local += 2)
    movers_.add_if(local, hosts_[local].members.size == 1);
  const std::size_t half = movers_.kept().size();
  for (LocalIndex local = first + 2; local <= last; local += 2)
    movers_.add_if(local, hosts_[local].members.size == 1);
  auto guest = waiting_.begin();
  for (const auto end = waiting_.end(); guest != end && *guest <= last; ++guest) withdraw(block, *guest);
  waiting_ = {guest, waiting_.end()};
  const std::span<const LocalIndex> all = movers_.kept();
  return {all, {all.first(half), all.subspan(half)}};
}

template <class Offers>
void Hosts<Offers>::withhold_offers(std::span<const LocalIndex> movers) {
  for (const LocalIndex mover : movers) offers_.withhold(guests_[mover].host);
}

template <class Offers>
void Hosts<Offers>::renew_offers(std::span<const LocalIndex> movers) {
  for (const LocalIndex mover : movers) {
    const LocalIndex host = guests_[mover].host;
    offers_.renew(host, hosts_[host].members);
  }
}

template <class Offers>
void Hosts<Offers>::drop(const Block& block, bool is_last_turn) {
  picked_.restart(movers_.kept().size());
  for (const LocalIndex local : movers_.kept()) picked_.add_if(local, guests_[local].host != no_host);
  for (const LocalIndex local : picked_.kept()) {
    if (is_last_turn) {
      queue(local);
      hosts_[guests_[local].host].members += block.point<Summary>(guests_[local].site);
    } else {
      enrol(block, local);
    }
  }
}

template <class Offers>
void Hosts<Offers>::close(Block& block) {
  Partition& partition = block.partition();
  // Member by member, since the processor could not foresee a loop over each cluster.
  picked_.restart(local_count_);
  for (LocalIndex local = 1; local < local_count_; ++local)
    picked_.add_if(local, hosts_[holder(local)].has_changed);
  for (const LocalIndex local : picked_.kept()) lowest_[local] = ~std::uint64_t{0};
  for (const LocalIndex local : picked_.kept()) {
    const SiteIndex site = guests_[local].site;
    std::uint64_t& lowest = lowest_[holder(local)];
    lowest = std::min(lowest, std::uint64_t{block.sites()[site].number} << 32 | offset(site));
  }
  for (const LocalIndex local : picked_.kept()) {
    const SiteIndex site = guests_[local].site;
    const LocalIndex host = holder(local);
    partition.lead[site] = SiteIndex{static_cast<std::uint32_t>(lowest_[host])};
    partition.size[site] = static_cast<std::uint16_t>(hosts_[host].members.size);
  }
  for (int row = block.cells().row0; row < block.cells().row1; ++row) {
    const SiteRange range = block.sites().row(block.cells(), row);
    std::fill_n(local_indices_.values.begin() + range.first, range.size(), no_host);
  }
}

template class Hosts<PlainOffers>;
template class Hosts<FlexibleOffers>;

}  // namespace compclust

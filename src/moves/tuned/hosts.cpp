#include "moves/tuned/hosts.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

/// Forbidden sizes would otherwise leave a float no digits for the distance.
float bounded_log2(double natural) {
  return static_cast<float>(std::clamp(natural * std::numbers::log2e, -2e4, 2e4));
}

/// The log odds of joining a host of this size at its centroid. Where the next size is far commoner, nearly
/// all such hosts are taken, and their offers would draw every proposal in vain; so they are held down.
double joining_level(const ClusterFactor& factor, std::size_t size) {
  const Model& model = factor.model();
  constexpr double most_taken_for_each_free = 16;
  const double level = factor.log_size(size + 1) - factor.log_size(size);
  if (size == model.types()) return level;
  const double log_sigma = std::log(factor.sigma());
  const double most_ratio =
      most_taken_for_each_free * static_cast<double>(model.types() - size) / static_cast<double>(size + 1);
  return std::min(level, std::log(most_ratio) + factor.power() * (model.log_normaliser(size + 1, log_sigma) -
                                                                  model.log_normaliser(size, log_sigma)));
}

TurnOrder order_of(const Block& block, bool upwards) {
  return {block.sites(), static_cast<std::uint32_t>(block.model().types()), upwards};
}

}  // namespace

Hosts::Hosts(const Block& block)
    : orders_{order_of(block, false), order_of(block, true)},
      seats_(block.sites().size(), no_host),
      terms_(block.model().types() + 1, Offer{}.terms) {
  if (block.model().has_uniform_density()) return;
  const SiteMap& sites = block.sites();
  log_density_ = PerSite<float>(sites.size());
  for (const SiteIndex index : sites.all())
    log_density_[index] = bounded_log2(std::log(block.density(Moments::of(sites[index]))));
}

void Hosts::prepare(const ClusterFactor& factor) {
  scale_ = std::sqrt(factor.decay() * std::numbers::log2e / Offer::pull_steps);
  power_ = static_cast<float>(factor.power());
  alone_ = bounded_log2(factor.log_size(1));
  for (std::size_t size = 1; size < terms_.size(); ++size) {
    const auto s = static_cast<double>(size);
    const float level = bounded_log2(joining_level(factor, size));
    terms_[size] = (std::bit_cast<std::uint32_t>(level) & ~0xFFU) |
                   static_cast<std::uint32_t>(Offer::pull_steps * s / (s + 1));
  }
}

inline void Hosts::set_moments(Seat host, const Moments& moments) {
  const Location centre = moments.centroid();
  offers_[host] = {scaled_x(centre.x), scaled_y(centre.y), terms_[moments.size], host};
  hosts_[host].sum_x = moments.sum_x;
  hosts_[host].sum_y = moments.sum_y;
  hosts_[host].size = moments.size;
}

inline void Hosts::enrol(const SiteMap& sites, Seat guest) {
  const auto [site, holder] = guests_[guest];
  Host& host = hosts_[holder];
  set_moments(holder, host.moments() + Moments::of(sites[site]));
  next_[std::exchange(host.last, guest)] = guest;
  host.is_taken = false;
}

inline void Hosts::withdraw(const SiteMap& sites, Seat guest) {
  const auto [site, holder] = guests_[guest];
  Host& host = hosts_[holder];
  set_moments(holder, host.moments() - Moments::of(sites[site]));
  next_[holder] = next_[guest];
  host.last += only_if(host.last == guest, holder - guest);
  host.is_taken = true;
}

/// A block reads its sites in the order of the turns, which the processor cannot foresee.
[[gnu::always_inline]] inline void Hosts::prefetch_sites(const Block& block) const {
  constexpr std::size_t sites_in_cache = 8192;
  const SiteMap& sites = block.sites();
  for (int row = block.cells().row0; sites.size() > sites_in_cache && row < block.cells().row1; ++row) {
    const SiteRange range = sites.row(block.cells(), row);
    if (range.size() == 0) continue;
    order_->prefetch_lists(range);
    prefetch(&sites[SiteIndex{range.first}], range.size());
    prefetch(block.partition().size, range);
    prefetch(block.partition().lead, range);
    prefetch(seats_, range);
  }
}

void Hosts::open(const Block& block, bool upwards) {
  order_ = &orders_[upwards ? 1 : 0];
  prefetch_sites(block);
  seat_sites(block);
  find_guests(block);
  changed_.restart(seat_count_);
  const std::span<const Seat> guests = first_guests_.kept();
  const auto later = std::ranges::upper_bound(guests, order_->places(0).second);
  waiting_ = {later, guests.end()};
  for (const Seat seat : waiting_) {
    offers_[seat] = {};
    enrol(block.sites(), seat);
  }
  // Those of the first turn would be withdrawn at once.
  for (const Seat seat : std::span(guests.begin(), later)) hosts_[guests_[seat].host].is_taken = true;
}

/// Each site starts alone in its own host, in the order of the turns. Those with company are picked.
void Hosts::seat_sites(const Block& block) {
  const SiteMap& sites = block.sites();
  const std::span<const SiteIndex> sorted = order_->sort(sites, block.cells());
  seat_count_ = static_cast<Seat>(sorted.size() + 1);
  if (seat_count_ > hosts_.size()) {
    guests_.resize(seat_count_);
    next_.resize(seat_count_);
    hosts_.resize(seat_count_);
    offers_.resize(seat_count_);
    rolls_.resize(seat_count_);
  }
  std::fill_n(rolls_.begin(), seat_count_, Roll{});
  if (!sorted.empty()) origin_ = {sites[sorted.front()].x, sites[sorted.front()].y};
  picked_.restart(seat_count_);
  Seat seat = no_host;
  for (const SiteIndex index : sorted) {
    seats_[index] = ++seat;
    guests_[seat] = {index, no_host};
    hosts_[seat] = {sites[index].x, sites[index].y, 1, seat, no_host, false, false};
    picked_.add_if(seat, block.partition().size[index] > 1);
  }
  // Nobody looks at the offers of the first turn.
  for (seat = order_->places(0).second + 1; seat < seat_count_; ++seat) {
    offers_[seat] = {scaled_x(hosts_[seat].sum_x), scaled_y(hosts_[seat].sum_y), terms_[1], seat};
  }
}

/// Points each member of a free cluster to its holder, and freezes the members of the others.
void Hosts::find_guests(const Block& block) {
  for (const Seat seat : picked_.kept()) {
    Roll& roll = rolls_[guests_[seat].host = seats_[block.lead(guests_[seat].site)]];
    roll = {seat, roll.members + 1};
  }
  // The leads of these lie outside the block.
  rolls_[no_host] = {};
  first_guests_.restart(seat_count_);
  Shortlist<Seat>& frozen = movers_;
  frozen.restart(seat_count_);
  for (const Seat seat : picked_.kept()) {
    Guest& guest = guests_[seat];
    const Roll roll = rolls_[guest.host];
    const bool is_free = roll.members == block.partition().size[guest.site];
    const bool is_guest = both(is_free, roll.latest != seat);
    guest.host = only_if(is_guest, roll.latest);
    first_guests_.add_if(seat, is_guest);
    frozen.add_if(seat, !is_free);
  }
  // A frozen site passes for the holder of a cluster that offers nothing.
  for (const Seat seat : frozen.kept()) {
    hosts_[seat].size = 2;
    offers_[seat] = {};
  }
}

Movers Hosts::lift(const SiteMap& sites, std::uint32_t turn) {
  const auto [first, last] = order_->places(turn);
  movers_.restart(last - first);
  // A guest's own host is as small as that of one who is alone.
  for (Seat seat = first + 1; seat <= last; seat += 2) movers_.add_if(seat, hosts_[seat].size == 1);
  const std::size_t half = movers_.kept().size();
  for (Seat seat = first + 2; seat <= last; seat += 2) movers_.add_if(seat, hosts_[seat].size == 1);
  auto guest = waiting_.begin();
  for (const auto end = waiting_.end(); guest != end && *guest <= last; ++guest) withdraw(sites, *guest);
  waiting_ = {guest, waiting_.end()};
  const std::span<const Seat> all = movers_.kept();
  return {all, {all.first(half), all.subspan(half)}, first + 1};
}

void Hosts::withhold_offers(std::span<const Seat> movers) {
  for (const Seat mover : movers) offers_[guests_[mover].host].terms = Offer{}.terms;
}

void Hosts::renew_offers(std::span<const Seat> movers) {
  for (const Seat mover : movers) {
    const Seat host = guests_[mover].host;
    offers_[host].terms = terms_[hosts_[host].size];
  }
}

void Hosts::drop(const SiteMap& sites) {
  picked_.restart(movers_.kept().size());
  for (const Seat seat : movers_.kept()) picked_.add_if(seat, guests_[seat].host != no_host);
  for (const Seat seat : picked_.kept()) enrol(sites, seat);
}

void Hosts::close(Block& block) {
  Partition& partition = block.partition();
  picked_.restart(seat_count_);
  for (const Seat seat : changed_.kept()) picked_.add_if(seat, guests_[seat].host == no_host);
  for (const Seat host : picked_.kept()) {
    std::uint64_t lowest = ~std::uint64_t{0};
    for_each_member(host, [&](SiteIndex member) {
      lowest = std::min(lowest, std::uint64_t{block.sites()[member].number} << 32 | offset(member));
    });
    for_each_member(host, [&](SiteIndex member) {
      partition.lead[member] = SiteIndex{static_cast<std::uint32_t>(lowest)};
      partition.size[member] = static_cast<std::uint16_t>(hosts_[host].size);
    });
  }
  for (int row = block.cells().row0; row < block.cells().row1; ++row) {
    const SiteRange range = block.sites().row(block.cells(), row);
    std::fill_n(seats_.values.begin() + range.first, range.size(), no_host);
  }
}

}  // namespace compclust

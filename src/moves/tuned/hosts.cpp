#include "moves/tuned/hosts.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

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
      terms_(block.model().types() + 1) {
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

template <int Sign>
inline void Hosts::enrol(const Site& site, Seat seat) {
  Host& host = hosts_[seat];
  const Moments moments{host.sum_x + Sign * site.x, host.sum_y + Sign * site.y, host.size + Sign};
  const Location centre = moments.centroid();
  offers_[seat] = {scaled_x(centre.x), scaled_y(centre.y), terms_[moments.size], seat};
  host.sum_x = moments.sum_x;
  host.sum_y = moments.sum_y;
  host.size = moments.size;
  host.is_taken = Sign < 0;
}

void Hosts::open(const Block& block, bool upwards) {
  order_ = &orders_[upwards ? 1 : 0];
  seat_sites(block);
  gather_clusters(block);
  if (block.cells() != block.sites().grid().cells()) freeze_partial_clusters(block);
}

/// Each site starts alone in its own host, in the order of the turns. Those with company are listed.
void Hosts::seat_sites(const Block& block) {
  const SiteMap& sites = block.sites();
  const std::span<const SiteIndex> sorted = order_->sort(sites, block.cells());
  seat_count_ = static_cast<Seat>(sorted.size() + 1);
  if (seat_count_ > hosts_.size()) {
    guests_.resize(seat_count_);
    hosts_.resize(seat_count_);
    offers_.resize(seat_count_);
    scratch_.resize(seat_count_);
  }
  if (!sorted.empty()) origin_ = {sites[sorted.front()].x, sites[sorted.front()].y};
  lifted_.restart(seat_count_);
  Seat seat = no_host;
  for (const SiteIndex index : sorted) {
    seats_[index] = ++seat;
    guests_[seat] = {index, seat};
    hosts_[seat] = {sites[index].x, sites[index].y, 1, no_host, false, false};
    lifted_.add_if(seat, block.partition().size[index] > 1);
  }
  // Nobody looks at the offers of the first turn.
  for (seat = order_->places(0).second + 1; seat < seat_count_; ++seat) {
    offers_[seat] = {scaled_x(hosts_[seat].sum_x), scaled_y(hosts_[seat].sum_y), terms_[1], seat};
  }
}

/// The guests go to their holders.
void Hosts::gather_clusters(const Block& block) {
  const SiteMap& sites = block.sites();
  // The seats rise, so each lead ends up with that of its cluster's latest member.
  const auto holder = [&](Seat seat) -> std::uint64_t& {
    return scratch_[seats_[block.lead(guests_[seat].site)]];
  };
  for (const Seat seat : lifted_.kept()) holder(seat) = seat;
  scratch_[no_host] = no_host;
  movers_.restart(seat_count_);
  for (const Seat seat : lifted_.kept()) {
    guests_[seat].host = static_cast<Seat>(holder(seat));
    movers_.add_if(seat, guests_[seat].host != seat);
  }
  const std::span<const Seat> guests = movers_.kept();
  const auto later = std::ranges::upper_bound(guests, order_->places(0).second);
  for (const Seat seat : std::span(later, guests.end())) {
    offers_[seat] = {};
    if (guests_[seat].host != no_host) enrol<1>(sites[guests_[seat].site], guests_[seat].host);
  }
  // Those of the first turn would be lifted out at once.
  for (const Seat seat : std::span(guests.begin(), later)) hosts_[guests_[seat].host].is_taken = true;
  hosts_[no_host].is_taken = false;
}

/// A frozen site passes for the holder of a cluster that offers nothing.
void Hosts::freeze_partial_clusters(const Block& block) {
  movers_.restart(seat_count_);
  for (const Seat seat : lifted_.kept()) {
    const Host& host = hosts_[guests_[seat].host];
    movers_.add_if(seat, host.size + static_cast<std::uint32_t>(host.is_taken) !=
                             block.partition().size[guests_[seat].site]);
  }
  for (const Seat seat : movers_.kept()) {
    guests_[seat].host = seat;
    hosts_[seat].size = 2;
    offers_[seat] = {};
  }
}

std::span<const Seat> Hosts::lift(const SiteMap& sites, std::uint32_t turn) {
  const auto [first, last] = order_->places(turn);
  // A guest is listed again each time it leaves no_host: at most once by a transfer and twice as a rival.
  lifted_.restart(4 * std::size_t{last - first});
  movers_.restart(last - first);
  for (Seat seat = first + 1; seat <= last; ++seat) {
    const Seat host = guests_[seat].host;
    const bool is_alone = both(host == seat, hosts_[seat].size == 1);
    movers_.add_if(seat, either(host != seat, is_alone));
    lifted_.add_if(seat, host != seat);
    guests_[seat].host = only_if(!is_alone, host);
  }
  if (turn == 0) return movers_.kept();
  for (const Seat seat : lifted_.kept()) enrol<-1>(sites[guests_[seat].site], guests_[seat].host);
  return movers_.kept();
}

void Hosts::drop(const SiteMap& sites) {
  for (const Seat seat : lifted_.kept()) {
    // A guest may be listed twice, but a host is entered only while it waits for one.
    if (hosts_[guests_[seat].host].is_taken) enrol<1>(sites[guests_[seat].site], guests_[seat].host);
  }
}

void Hosts::close(Block& block) {
  Partition& partition = block.partition();
  hosts_[no_host].has_changed = false;
  lifted_.restart(seat_count_);
  for (Seat seat = 1; seat < seat_count_; ++seat) {
    lifted_.add_if(seat, either(hosts_[seat].has_changed, hosts_[guests_[seat].host].has_changed));
    scratch_[seat] = ~std::uint64_t{0};
  }
  // One who is alone counts as its own host, whose size is still 1.
  for (const Seat seat : lifted_.kept()) {
    Guest& guest = guests_[seat];
    guest.host += only_if(guest.host == no_host, seat);
    scratch_[guest.host] = std::min(
        scratch_[guest.host], std::uint64_t{block.sites()[guest.site].number} << 32 | offset(guest.site));
  }
  for (const Seat seat : lifted_.kept()) {
    const Guest guest = guests_[seat];
    partition.lead[guest.site] = SiteIndex{static_cast<std::uint32_t>(scratch_[guest.host])};
    partition.size[guest.site] = static_cast<std::uint16_t>(hosts_[guest.host].size);
  }
  for (int row = block.cells().row0; row < block.cells().row1; ++row) {
    const SiteRange range = block.sites().row(block.cells(), row);
    std::fill_n(seats_.values.begin() + range.first, range.size(), no_host);
  }
}

}  // namespace compclust

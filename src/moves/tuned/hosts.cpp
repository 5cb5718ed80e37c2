#include "moves/tuned/hosts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "compclust/error.hpp"

namespace compclust {

namespace {

constexpr std::uint32_t bins_a_type = 16;
constexpr std::size_t sites_in_cache = 8192;

/// Forbidden sizes would otherwise leave a float no digits for the distance.
float bounded_log2(double natural) {
  return static_cast<float>(std::clamp(natural * std::numbers::log2e, -2e4, 2e4));
}

/// Guests that share a vector should have about as many neighbours. Sites with none come after all types.
std::uint16_t bin_of(TypeIndex type, std::size_t neighbours, std::uint32_t types) {
  if (neighbours == 0) return static_cast<std::uint16_t>(types * bins_a_type);
  const auto by_neighbours = static_cast<std::uint32_t>(1.7 * std::sqrt(neighbours) - 1);
  return static_cast<std::uint16_t>(type * bins_a_type + std::min(by_neighbours, bins_a_type - 1));
}

}  // namespace

Hosts::Hosts(const Block& block)
    : types_(static_cast<std::uint32_t>(block.model().types())),
      bins_(block.sites().size()),
      host_of_(block.sites().size(), no_host),
      terms_(types_ + 1),
      bin_ends_(types_ * bins_a_type + 1),
      guests_by_type_(types_) {
  const SiteMap& sites = block.sites();
  for (const SiteIndex index : sites.all())
    bins_[index] = bin_of(sites[index].type, sites.neighbours(index).size(), types_);
  if (block.model().has_uniform_density()) return;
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
    const float level = bounded_log2(factor.log_size(size + 1) - factor.log_size(size) - std::log(s));
    terms_[size] = (std::bit_cast<std::uint32_t>(level) & ~0xFFU) |
                   static_cast<std::uint32_t>(Offer::pull_steps * s / (s + 1));
  }
}

// A single point offers itself only to earlier turns, so each pair is made or broken at most once a sweep.
// Two chances would mostly cancel; one makes successive sweeps antithetic, and halves the autocorrelation.
template <int Sign>
inline void Hosts::enrol(const Site& site, HostIndex index, std::uint32_t turn) {
  Host& host = hosts_[index];
  const Moments moments{host.sum_x + Sign * site.x, host.sum_y + Sign * site.y, host.size + Sign};
  const std::uint32_t sum_turns = host.sum_turns + Sign * turn;
  const std::uint32_t closing_turn = sum_turns + only_if(moments.size > 1, types_ - sum_turns);
  const Location centre = moments.centroid();
  offers_[index] = {scaled_x(centre.x), scaled_y(centre.y), terms_[moments.size],
                    static_cast<std::int32_t>(closing_turn * host_count_ + index)};
  host.sum_x = moments.sum_x;
  host.sum_y = moments.sum_y;
  host.size = moments.size;
  host.sum_turns = sum_turns;
  host.is_taken = Sign < 0;
}

void Hosts::open(const Block& block, bool upwards) {
  upwards_ = upwards;
  if (block.sites().size() > sites_in_cache) block.sites().prefetch(block.cells());
  sort_sites(block);
  join_leads(block);
  leave_out_frozen(block);
}

/// Gives each site that has neighbours a place among the guests, and the host after that place.
void Hosts::sort_sites(const Block& block) {
  const SiteMap& sites = block.sites();
  std::ranges::fill(bin_ends_, 0);
  sites.for_each_in(block.cells(), [&](SiteIndex index) { ++bin_ends_[bins_[index]]; });
  const std::size_t count = sites.count_in(block.cells());
  if ((count + 1) * (types_ + 1) > std::numeric_limits<std::int32_t>::max()) {
    throw InputError(
        "one block holds too many points for the kernel auto; give a smaller --block-cells or --r-max");
  }
  if (count >= hosts_.size()) {
    guests_.resize(count);
    hosts_.resize(count + 1);
    offers_.resize(count + 1);
    lowest_.resize(count + 1);
  }
  std::exclusive_scan(bin_ends_.begin(), bin_ends_.end(), bin_ends_.begin(), 0U);
  host_count_ = bin_ends_.back() + 1;
  for (std::uint32_t type = 0; type < types_; ++type) {
    guests_by_type_[type] = {guests_.data() + bin_ends_[type * bins_a_type],
                             guests_.data() + bin_ends_[(type + 1) * bins_a_type]};
  }
  sites.for_each_in(block.cells(), [&](SiteIndex index) {
    const std::uint32_t place = bin_ends_[bins_[index]]++;
    guests_[place] = {index, place + 1};
    host_of_[index] = place + 1;
  });
}

/// Each guest starts alone in its own host; then all but the leads go over to their leads' hosts.
void Hosts::join_leads(const Block& block) {
  const SiteMap& sites = block.sites();
  const std::span<Guest> guests(guests_.data(), host_count_ - 1);
  if (!guests.empty()) origin_ = {sites[guests.front().site].x, sites[guests.front().site].y};
  lifted_.restart(guests.size());
  for (Guest& guest : guests) {
    const Site& site = sites[guest.site];
    const std::uint32_t turn = turn_of(site.type);
    offers_[guest.host] = {scaled_x(site.x), scaled_y(site.y), terms_[1],
                           static_cast<std::int32_t>(turn * host_count_ + guest.host)};
    hosts_[guest.host] = {site.x, site.y, 1, turn, 0, false, false};
    lifted_.add_if(&guest, block.lead(guest.site) != guest.site);
  }
  for (Guest* guest : lifted_.kept()) {
    guest->host = host_of_[guest->site] = host_of_[block.lead(guest->site)];
    if (guest->host != no_host) enrol<1>(sites[guest->site], guest->host, turn_of(sites[guest->site].type));
  }
}

void Hosts::leave_out_frozen(const Block& block) {
  if (block.cells() == block.sites().grid().cells()) return;
  for (std::span<Guest>& guests : guests_by_type_) {
    std::size_t free = 0;
    for (const Guest guest : guests) {
      const bool is_whole = hosts_[guest.host].size == block.partition().size[guest.site];
      host_of_[guest.site] = only_if(is_whole, guest.host);
      guests[free] = guest;
      free += static_cast<std::size_t>(is_whole);
    }
    guests = guests.first(free);
  }
}

std::span<Guest> Hosts::lift(const SiteMap& sites, std::uint32_t turn) {
  turn_ = turn;
  const std::span<Guest> guests = guests_by_type_[turn_of(static_cast<TypeIndex>(turn))];
  // A guest is listed again each time it leaves no_host, which is at most once a transfer and once a rival.
  lifted_.restart(4 * guests.size());
  movers_.restart(guests.size());
  for (std::uint32_t at = 0; at < guests.size(); ++at) {
    const Host& host = hosts_[guests[at].host];
    // A guest cannot leave a host that it could not join again.
    movers_.add_if(at, either(host.size != 2, host.sum_turns > 2 * turn));
    lifted_.add_if(&guests[at], host.size > 1);
    guests[at].host = only_if(host.size > 1, guests[at].host);
  }
  for (const Guest* guest : lifted_.kept()) enrol<-1>(sites[guest->site], guest->host, turn);
  return guests;
}

void Hosts::drop(Block& block) {
  for (const Guest* guest : lifted_.kept()) {
    host_of_[guest->site] = guest->host;
    // A guest may be listed twice, but a host is entered only while it waits for one.
    if (hosts_[guest->host].is_taken) enrol<1>(block.sites()[guest->site], guest->host, turn_);
  }
}

void Hosts::close(Block& block) {
  Partition& partition = block.partition();
  lifted_.restart(host_count_);
  for (const std::span<Guest> guests : guests_by_type_) {
    for (Guest& guest : guests) lifted_.add_if(&guest, hosts_[host_of_[guest.site]].has_changed);
  }
  for (const Guest* guest : lifted_.kept()) lowest_[guest->host] = ~std::uint64_t{0};
  for (const Guest* guest : lifted_.kept()) {
    lowest_[guest->host] = std::min(
        lowest_[guest->host], std::uint64_t{block.sites()[guest->site].number} << 32 | offset(guest->site));
  }
  for (const Guest* guest : lifted_.kept()) {
    const bool is_alone = guest->host == no_host;
    const auto lead = static_cast<std::uint32_t>(lowest_[guest->host]);
    partition.lead[guest->site] = SiteIndex{lead + only_if(is_alone, offset(guest->site) - lead)};
    partition.size[guest->site] =
        static_cast<std::uint16_t>(hosts_[guest->host].size + static_cast<std::uint32_t>(is_alone));
  }
  for (int row = block.cells().row0; row < block.cells().row1; ++row) {
    const SiteRange range = block.sites().row(block.cells(), row);
    std::fill_n(host_of_.values.begin() + range.first, range.size(), no_host);
  }
}

}  // namespace compclust

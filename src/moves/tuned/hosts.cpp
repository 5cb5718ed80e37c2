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
      local_indices_(block.sites().size(), no_host),
      terms_(block.model().types() + 1, Offer{}.terms) {
  if (block.model().has_uniform_density()) return;
  const SiteMap& sites = block.sites();
  log_density_ = PerSite<float>(sites.size());
  for (const SiteIndex index : sites.all())
    log_density_[index] = bounded_log2(std::log(block.model().relative_density(sites[index])));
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

inline void Hosts::set_summary(LocalIndex host, const ClusterSummary& summary) {
  const Location centre = summary.centroid();
  offers_[host] = {scaled_x(centre.x), scaled_y(centre.y), terms_[summary.size], host};
  hosts_[host].sum = summary.sum;
  hosts_[host].size = summary.size;
}

inline void Hosts::enrol(const SiteMap& sites, LocalIndex guest) {
  const auto [site, holder] = guests_[guest];
  Host& host = hosts_[holder];
  set_summary(holder, host.summary() + ClusterSummary::of(sites[site]));
  next_[std::exchange(host.last, guest)] = guest;
  host.is_taken = false;
}

inline void Hosts::withdraw(const SiteMap& sites, LocalIndex guest) {
  const auto [site, holder] = guests_[guest];
  Host& host = hosts_[holder];
  set_summary(holder, host.summary() - ClusterSummary::of(sites[site]));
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
    prefetch(local_indices_, range);
  }
}

void Hosts::open(const Block& block, bool upwards) {
  order_ = &orders_[upwards ? 1 : 0];
  prefetch_sites(block);
  number_sites(block);
  find_guests(block);
  changed_.restart(local_count_);
  const std::span<const LocalIndex> guests = first_guests_.kept();
  const auto later = std::ranges::upper_bound(guests, order_->places(0).second);
  waiting_ = {later, guests.end()};
  for (const LocalIndex local : waiting_) {
    offers_[local] = {};
    enrol(block.sites(), local);
  }
  // Those of the first turn would be withdrawn at once.
  for (const LocalIndex local : std::span(guests.begin(), later)) hosts_[guests_[local].host].is_taken = true;
}

/// Each site starts alone in its own host, in the order of the turns. Those with company are picked.
void Hosts::number_sites(const Block& block) {
  const SiteMap& sites = block.sites();
  const std::span<const SiteIndex> sorted = order_->sort(sites, block.cells());
  local_count_ = static_cast<LocalIndex>(sorted.size() + 1);
  if (local_count_ > hosts_.size()) {
    guests_.resize(local_count_);
    next_.resize(local_count_);
    hosts_.resize(local_count_);
    offers_.resize(local_count_);
    rolls_.resize(local_count_);
  }
  std::fill_n(rolls_.begin(), local_count_, Roll{});
  if (!sorted.empty()) origin_ = sites[sorted.front()];
  picked_.restart(local_count_);
  LocalIndex local = no_host;
  for (const SiteIndex index : sorted) {
    local_indices_[index] = ++local;
    guests_[local] = {index, no_host};
    hosts_[local] = {sites[index], 1, local, no_host, false, false};
    picked_.add_if(local, block.partition().size[index] > 1);
  }
  // Nobody looks at the offers of the first turn.
  for (local = order_->places(0).second + 1; local < local_count_; ++local) {
    offers_[local] = {scaled_x(hosts_[local].sum.x), scaled_y(hosts_[local].sum.y), terms_[1], local};
  }
}

/// Points each member of a free cluster to its holder, and freezes the members of the others.
void Hosts::find_guests(const Block& block) {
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
    hosts_[local].size = 2;
    offers_[local] = {};
  }
}

Movers Hosts::lift(const SiteMap& sites, std::uint32_t turn) {
  const auto [first, last] = order_->places(turn);
  movers_.restart(last - first);
  // A guest's own host is as small as that of one who is alone.
  for (LocalIndex local = first + 1; local <= last; local += 2)
    movers_.add_if(local, hosts_[local].size == 1);
  const std::size_t half = movers_.kept().size();
  for (LocalIndex local = first + 2; local <= last; local += 2)
    movers_.add_if(local, hosts_[local].size == 1);
  auto guest = waiting_.begin();
  for (const auto end = waiting_.end(); guest != end && *guest <= last; ++guest) withdraw(sites, *guest);
  waiting_ = {guest, waiting_.end()};
  const std::span<const LocalIndex> all = movers_.kept();
  return {all, {all.first(half), all.subspan(half)}, first + 1};
}

void Hosts::withhold_offers(std::span<const LocalIndex> movers) {
  for (const LocalIndex mover : movers) offers_[guests_[mover].host].terms = Offer{}.terms;
}

void Hosts::renew_offers(std::span<const LocalIndex> movers) {
  for (const LocalIndex mover : movers) {
    const LocalIndex host = guests_[mover].host;
    offers_[host].terms = terms_[hosts_[host].size];
  }
}

void Hosts::drop(const SiteMap& sites) {
  picked_.restart(movers_.kept().size());
  for (const LocalIndex local : movers_.kept()) picked_.add_if(local, guests_[local].host != no_host);
  for (const LocalIndex local : picked_.kept()) enrol(sites, local);
}

void Hosts::close(Block& block) {
  Partition& partition = block.partition();
  picked_.restart(local_count_);
  for (const LocalIndex local : changed_.kept()) picked_.add_if(local, guests_[local].host == no_host);
  for (const LocalIndex host : picked_.kept()) {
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
    std::fill_n(local_indices_.values.begin() + range.first, range.size(), no_host);
  }
}

}  // namespace compclust

#include "moves/block.hpp"

#include <algorithm>

namespace compclust {

Block::Block(const SiteMap& sites, const Model& model, int side)
    : sites_(&sites),
      model_(&model),

      span_(sites.widest_band(side + 2)),
      slots_(span_) {}

inline void Block::enrol(SiteIndex member, Slot& cluster) {
  slots_[member].next = cluster.first;
  cluster.first = member;
  ++cluster.size;
}

void Block::open(const CellBox& cells, Partition& partition, const ClusterFactor& factor,
                 StatisticsDelta delta) {
  cells_ = cells;
  free_count_ = frozen_count_ = 0;
  partition_ = &partition;
  factor_ = &factor;
  delta_ = delta;
}

void Block::list_clusters() {
  if (free_count_ + frozen_count_ > 0) return;
  const std::size_t room = std::max(free_sites_.size(), sites_->count_in(cells_));
  free_sites_.resize(room);
  frozen_sites_.resize(room);
  // These loops write first and count after, since a branch here would be mispredicted half the time.
  std::size_t connected = 0;
  sites_->for_each_in(cells_, [&](SiteIndex index) {
    free_sites_[connected] = index;
    connected += sites_->neighbours(index).empty() ? 0 : 1;
  });
  const std::span<const SiteIndex> candidates(free_sites_.data(), connected);
  for (const SiteIndex index : candidates) enrol(index, slots_[lead(index)]);
  std::size_t free_count = 0;
  std::size_t frozen_count = 0;
  for (const SiteIndex index : candidates) {
    const bool whole = slots_[lead(index)].size == partition_->size[index];
    slots_[index].is_free = whole;
    free_sites_[free_count] = index;
    frozen_sites_[frozen_count] = index;
    free_count += whole ? 1 : 0;
    frozen_count += whole ? 0 : 1;
  }
  free_count_ = free_count;
  frozen_count_ = frozen_count;
}

void Block::close() {
  for (const SiteIndex index : free_sites()) slots_[index] = {};
  for (const SiteIndex index : std::span(frozen_sites_).first(frozen_count_)) {
    slots_[index] = slots_[lead(index)] = {};
  }
  if (!model_->is_flexible()) delta_->add_spread(spread_change_);
  spread_change_ = 0;
  if (density_ratio_ != 1) enter_density_ratio();
}

Change Block::evaluate(const Exchange& move) const {
  return with_summary([&]<class Summary>(Summary) {
    const auto of = [&](const Part& part) { return summary<Summary>(part.members()); };
    return factor_->exchange(of(move.a1), of(move.b1), of(move.a2), of(move.b2));
  });
}

bool Block::passes_count_correction(const Change& change, Random& random) const {
  const std::array<std::uint32_t, 5> sizes{change.sizes_lost[0], change.sizes_lost[1], change.sizes_gained[0],
                                           change.sizes_gained[1], 1};
  const std::array<int, 5> steps{-1, -1, 1, 1, change.singletons_gained};
  double log_correction = 0;
  for (std::size_t at = 0; at < sizes.size(); ++at) {
    if (sizes[at] == 0) continue;
    std::int64_t count = counts_[sizes[at] - 1] + delta_->clusters(sizes[at]);
    for (std::size_t earlier = 0; earlier < at; ++earlier)
      count += sizes[earlier] == sizes[at] ? steps[earlier] : 0;
    log_correction += factor_->log_count_correction(sizes[at], count, count + steps[at]);
  }
  return std::log(random.uniform()) < log_correction;
}

void Block::enter_density_ratio() {
  delta_->add_log_density(std::clamp(std::log(density_ratio_), -700.0, 700.0));
  density_ratio_ = 1;
}

void Block::form(std::span<const SiteIndex> some, std::span<const SiteIndex> others) {
  Slot cluster{};
  std::uint64_t lowest = ~std::uint64_t{0};
  for (const auto part : {some, others}) {
    for (const SiteIndex member : part) {
      enrol(member, cluster);
      lowest = std::min(lowest, std::uint64_t{(*sites_)[member].number} << 32 | offset(member));
    }
  }
  if (cluster.size == 0) return;
  const SiteIndex new_lead{static_cast<std::uint32_t>(lowest)};
  cluster.next = slots_[new_lead].next;
  cluster.is_free = true;
  slots_[new_lead] = cluster;
  for (const auto part : {some, others}) {
    for (const SiteIndex member : part) {
      partition_->lead[member] = new_lead;
      partition_->size[member] = cluster.size;
    }
  }
}

}  // namespace compclust

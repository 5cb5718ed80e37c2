#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "moves/partition.hpp"

namespace compclust {

/// Some of a batch's draws, as a bit for each.
using DrawSet = std::uint32_t;
inline constexpr std::size_t longest_batch = 32;

/// The first `count` draws.
constexpr DrawSet first_draws(std::size_t count) {
  return static_cast<DrawSet>((std::uint64_t{1} << count) - 1);
}

/// How many draws are counted at a time. Beyond some size of region, memory matters more than the last gain.
constexpr std::size_t batch_draws(std::uint64_t region_points) {
  return std::clamp<std::uint64_t>((1 << 24) / (region_points + 1), 8, longest_batch);
}

/// One site's lead in each draw of a batch.
struct alignas(64) LeadHistory {
  std::array<SiteIndex, longest_batch> leads;
};

/// One chain's kept partitions that are yet to be counted. Counting many at once reads each counter once for
/// all of them, and compares two sites in all of them side by side.
class RecentDraws {
 public:
  RecentDraws(std::size_t sites, std::size_t most_draws) : sites_(sites), ored_sizes_(sites) {
    leads_.reserve(sites * most_draws);
  }

  void add(const Partition& partition);
  void clear() {
    leads_.clear();
    std::ranges::fill(ored_sizes_.values, 0);
    size_ = 0;
  }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] bool had_company(SiteIndex index) const { return ored_sizes_[index] > 1; }

  /// Beyond size() the histories are left as they were.
  void write_histories(SiteRange range, SiteRing<LeadHistory>& histories) const;

 private:
  std::size_t sites_;
  std::size_t size_ = 0;
  PerSite<std::uint16_t> ored_sizes_;  ///< Of a site's clusters.
  std::vector<SiteIndex> leads_;       ///< By draw, then by site.
};

}  // namespace compclust

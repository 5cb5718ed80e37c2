#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/site_map.hpp"

namespace compclust {

/// The order in which the types take their turns, upwards or downwards, and what follows from it for each
/// site.
class TurnOrder {
 public:
  static constexpr std::uint32_t bins_a_turn = 16;

  TurnOrder(const SiteMap& sites, std::uint32_t types, bool upwards);

  /// Those whose turns come later, nearest first. Any list may be read as far as the longest.
  [[nodiscard]] std::span<const SiteIndex> later_neighbours(SiteIndex index) const {
    const std::uint32_t* first = &first_neighbour_[offset(index)];
    return {neighbours_.data() + first[0], first[1] - first[0]};
  }

  /// By turn, and within a turn by the number of later neighbours, since sites that share a vector should
  /// have about as many. A turn's first bin is for none. Sites with no neighbour at all come after the last
  /// turn.
  [[nodiscard]] std::uint32_t bin(SiteIndex index) const { return bins_[index]; }

  /// Starts to load what a sweep will read of these sites, out of order.
  void prefetch(const SiteMap& sites, SiteRange range) const;

 private:
  std::vector<std::uint32_t> first_neighbour_;
  std::vector<SiteIndex> neighbours_;
  PerSite<std::uint16_t> bins_;
};

}  // namespace compclust

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "spatial/prefetch.hpp"
#include "spatial/site_map.hpp"

namespace compclust {

/// The order in which the types take their turns, upwards or downwards, and what follows from it for each
/// site.
class TurnOrder {
 public:
  TurnOrder(const SiteMap& sites, std::uint32_t types, bool upwards);

  /// Those whose turns come later, nearest first. Any list may be read as far as the longest.
  [[nodiscard]] std::span<const SiteIndex> later_neighbours(SiteIndex index) const {
    const std::uint32_t* first = &first_neighbour_[offset(index)];
    return {neighbours_.data() + first[0], first[1] - first[0]};
  }

  /// Sorts the sites in these cells that have neighbours: by turn, and within a turn by their number of later
  /// neighbours, since sites that share a vector should have about as many.
  std::span<const SiteIndex> sort(const SiteMap& sites, const CellBox& cells);
  /// The places in that list of the turn's sites that have a later neighbour: the first, and one past the
  /// last.
  [[nodiscard]] std::pair<std::uint32_t, std::uint32_t> places(std::uint32_t turn) const {
    return {bin_ends_[turn * bins_a_turn], bin_ends_[(turn + 1) * bins_a_turn - 1]};
  }

  /// Starts to load what a sweep will read of these sites.
  [[gnu::always_inline]] void prefetch_lists(SiteRange range) const {
    prefetch(bins_, range);
    prefetch(first_neighbour_.data() + range.first, range.size());
    prefetch(neighbours_.data() + first_neighbour_[range.first],
             first_neighbour_[range.last] - first_neighbour_[range.first]);
  }

 private:
  /// A turn's first bin is for no later neighbour. Sites with no neighbour at all come after the last turn.
  static constexpr std::uint32_t bins_a_turn = 16;

  std::vector<std::uint32_t> first_neighbour_;
  std::vector<SiteIndex> neighbours_;
  PerSite<std::uint16_t> bins_;
  CellBox sorted_cells_;
  std::vector<SiteIndex> sorted_;
  std::vector<std::uint32_t> bin_ends_;
};

}  // namespace compclust

#include "moves/tuned/turn_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace compclust {

TurnOrder::TurnOrder(const SiteMap& sites, std::uint32_t types, bool upwards)
    : bins_(sites.size()), bin_ends_(types * bins_a_turn + 1) {
  first_neighbour_.reserve(sites.size() + 1);
  first_neighbour_.push_back(0);
  // Each pair is in the list of just one of its two.
  neighbours_.resize(sites.list_start(SiteIndex{sites.all().last}) / 2 + sites.most_neighbours() + 1);
  std::uint32_t listed = 0;
  for (const SiteIndex index : sites.all()) {
    const std::uint32_t type = sites[index].type;
    for (const SiteIndex other : sites.neighbours(index)) {
      neighbours_[listed] = other;
      listed += static_cast<std::uint32_t>((sites[other].type > type) == upwards);
    }
    const std::uint32_t turn = upwards ? type : types - 1 - type;
    const std::uint32_t within = std::min(
        static_cast<std::uint32_t>(1.8 * std::sqrt(listed - first_neighbour_.back())), bins_a_turn - 1);
    bins_[index] = static_cast<std::uint16_t>(sites.neighbours(index).empty() ? types * bins_a_turn
                                                                              : turn * bins_a_turn + within);
    first_neighbour_.push_back(listed);
  }
}

std::span<const SiteIndex> TurnOrder::sort(const SiteMap& sites, const CellBox& cells) {
  // A pattern of one block is sorted once.
  if (std::exchange(sorted_cells_, cells) != cells) {
    sorted_.resize(std::max(sorted_.size(), sites.count_in(cells)));
    std::ranges::fill(bin_ends_, 0);
    sites.for_each_in(cells, [&](SiteIndex index) { ++bin_ends_[bins_[index]]; });
    std::exclusive_scan(bin_ends_.begin(), bin_ends_.end(), bin_ends_.begin(), 0U);
    sites.for_each_in(cells, [&](SiteIndex index) { sorted_[bin_ends_[bins_[index]]++] = index; });
  }
  return {sorted_.data(), bin_ends_[bin_ends_.size() - 2]};
}

}  // namespace compclust

#include "moves/tuned/turn_order.hpp"

#include <algorithm>
#include <cmath>

#include "spatial/prefetch.hpp"

namespace compclust {

TurnOrder::TurnOrder(const SiteMap& sites, std::uint32_t types, bool upwards) : bins_(sites.size()) {
  first_neighbour_.reserve(sites.size() + 1);
  first_neighbour_.push_back(0);
  // Each pair is in the list of just one of its two.
  neighbours_.reserve(sites.list_start(SiteIndex{sites.all().last}) / 2 + sites.most_neighbours());
  const auto turn_of = [&](SiteIndex index) {
    return upwards ? sites[index].type : types - 1 - sites[index].type;
  };
  for (const SiteIndex index : sites.all()) {
    for (const SiteIndex other : sites.neighbours(index)) {
      if (turn_of(other) > turn_of(index)) neighbours_.push_back(other);
    }
    const auto later = static_cast<double>(neighbours_.size() - first_neighbour_.back());
    const std::uint32_t within =
        std::min(static_cast<std::uint32_t>(1.8 * std::sqrt(later)), bins_a_turn - 1);
    bins_[index] = static_cast<std::uint16_t>(
        sites.neighbours(index).empty() ? types * bins_a_turn : turn_of(index) * bins_a_turn + within);
    first_neighbour_.push_back(static_cast<std::uint32_t>(neighbours_.size()));
  }
  neighbours_.resize(neighbours_.size() + sites.most_neighbours());
}

void TurnOrder::prefetch(const SiteMap& sites, SiteRange range) const {
  if (range.size() == 0) return;
  compclust::prefetch(&sites[SiteIndex{range.first}], range.size());
  compclust::prefetch(&first_neighbour_[range.first], range.size());
  compclust::prefetch(neighbours_.data() + first_neighbour_[range.first],
                      first_neighbour_[range.last] - first_neighbour_[range.first]);
}

}  // namespace compclust

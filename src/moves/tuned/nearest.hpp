#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "moves/part.hpp"

namespace compclust {

/// The nearest few neighbours of a site, from which a move picks its partners.
class Nearest {
 public:
  /// All of them if there are fewer than `count`.
  Nearest(const SiteMap& sites, SiteIndex centre, std::size_t count)
      : sites_(&sites), centre_(centre), list_(sites.neighbours(centre)) {
    list_ = list_.first(std::min(count, list_.size()));
  }

  [[nodiscard]] std::span<const SiteIndex> list() const { return list_; }

  /// How many members of `part`, all neighbours of the centre, are in the list.
  [[nodiscard]] std::uint32_t count(const Part& part) const {
    const auto last = order(list_.back());
    return static_cast<std::uint32_t>(
        std::ranges::count_if(part.members(), [&](SiteIndex member) { return order(member) <= last; }));
  }

 private:
  [[nodiscard]] std::pair<double, SiteIndex> order(SiteIndex other) const {
    return {squared_distance((*sites_)[centre_], (*sites_)[other]), other};
  }

  const SiteMap* sites_;
  SiteIndex centre_;
  std::span<const SiteIndex> list_;
};

}  // namespace compclust

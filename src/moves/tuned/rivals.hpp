#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/site_map.hpp"

namespace compclust {

/// Two sites of one type that share a neighbour, so that each may fill the place that the other wants.
struct Rivalry {
  SiteIndex one;
  SiteIndex other;
  /// The least squared reach of a cluster, errors aside, at which a neighbour is a likely partner of both.
  float squared_reach;
};

/// Pairs each site with those of its nearest rivals that come after it. A site's pairs depend only on what
/// lies within the radius, so all ranks that work on it agree.
class Rivalries {
 public:
  static constexpr std::size_t most_rivals = 2;

  explicit Rivalries(const SiteMap& sites);

  /// Those whose first site is among these.
  [[nodiscard]] std::span<const Rivalry> of(SiteRange sites) const {
    return {all_.data() + first_[sites.first], all_.data() + first_[sites.last]};
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Rivalry> all_;
};

}  // namespace compclust

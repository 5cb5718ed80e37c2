#include "moves/tuned/rivals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/truncation.hpp"

namespace compclust {

namespace {

/// Of a cluster's squared reach. Partners are seldom further apart.
constexpr double likely_share = 0.25;

/// From the further of two sites to the neighbour for which that is least.
double squared_gap_to_shared(const SiteMap& sites, SiteIndex one, SiteIndex other) {
  double least = std::numeric_limits<double>::infinity();
  for (const SiteIndex shared : sites.neighbours(one)) {
    const double own = squared_distance(sites[one], sites[shared]);
    if (own >= least) break;
    least = std::min(least, std::max(own, squared_distance(sites[other], sites[shared])));
  }
  return least;
}

}  // namespace

Rivalries::Rivalries(const SiteMap& sites) {
  first_.reserve(sites.size() + 1);
  first_.push_back(0);
  sites.for_each_nearest_of_type(most_rivals, [&](SiteIndex one, std::span<const SiteIndex> nearest) {
    for (const SiteIndex other : nearest) {
      if (other < one) continue;
      const double squared_gap = squared_gap_to_shared(sites, one, other);
      if (squared_gap >= sites.radius() * sites.radius()) continue;
      const double error = std::max(sites.measurement(one).error, sites.measurement(other).error);
      all_.push_back(
          {one, other,
           static_cast<float>(squared_gap / likely_share - std::pow(radius_in_errors * error, 2))});
    }
    first_.push_back(static_cast<std::uint32_t>(all_.size()));
  });
  all_.shrink_to_fit();
}

}  // namespace compclust

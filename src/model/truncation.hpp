#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/parameters.hpp"
#include "spatial/location.hpp"

namespace compclust {

/// The chance that two members of a cluster are further apart than `radius`.
inline double share_beyond(double radius, double sigma) {
  return std::exp(-std::numbers::pi / 4 * std::pow(radius / sigma, 2));
}

/// The usual truncation radius. It rules out 3.5 pairs in a million.
inline constexpr double radius_in_sigmas = 4;

/// The same for two points that have this error each, and no other scatter.
inline constexpr double radius_in_errors = radius_in_sigmas / std::numbers::inv_sqrtpi;

/// The radius that rules out no more than that for any pair of types, the points' own errors aside.
inline double usual_reach(const Parameters& parameters) {
  if (parameters.sigma_by_type.empty() && parameters.offset_x.empty())
    return radius_in_sigmas * parameters.sigma;
  double reach = 0;
  for (std::size_t b = 1; b < parameters.log_p.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const double sigma = std::hypot(parameters.sigma_of(a), parameters.sigma_of(b)) / std::numbers::sqrt2;
      reach = std::max(reach, std::sqrt(squared_distance(parameters.offset_of(a), parameters.offset_of(b))) +
                                  radius_in_sigmas * sigma);
    }
  }
  return reach;
}

}  // namespace compclust

#pragma once

#include <cmath>
#include <numbers>

namespace compclust {

/// The chance that two members of a cluster are further apart than `radius`.
inline double share_beyond(double radius, double sigma) {
  return std::exp(-std::numbers::pi / 4 * std::pow(radius / sigma, 2));
}

/// The usual truncation radius. It rules out 3.5 pairs in a million.
inline constexpr double radius_in_sigmas = 4;

}  // namespace compclust

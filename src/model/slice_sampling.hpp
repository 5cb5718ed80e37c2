#pragma once

#include <cmath>

#include "model/random.hpp"

namespace compclust {

/// A step of slice sampling (Neal, 2003) that only shrinks its interval. The interval must hold `present`,
/// and be as likely to have been chosen from any other place in it.
double slice_step(double present, double low, double high, Random& random, auto log_density) {
  constexpr int most_tries = 200;
  const double level = log_density(present) + std::log(random.uniform());
  for (int tries = 0; tries < most_tries; ++tries) {
    const double proposed = std::lerp(low, high, random.uniform());
    if (log_density(proposed) > level) return proposed;
    (proposed < present ? low : high) = proposed;
  }
  return present;
}

}  // namespace compclust

#pragma once

#include "model/random.hpp"

// Draws from Gamma distributions, all given and returned as logarithms.

namespace compclust {

/// The density x^(shape - 1) e^(-rate x) between two bounds. The shape may be zero or negative and the
/// rate zero, as long as the bounds keep it proper.
struct TruncatedGamma {
  double shape = 1;
  double rate = 1;
  double log_low;
  double log_high;

  /// An exact, independent draw.
  [[nodiscard]] double log_draw(Random& random) const;

  /// A draw from a Markov kernel that keeps this distribution and has a correlation near -strength with the
  /// present value. Falls back on log_draw() where the distribution is far from normal.
  [[nodiscard]] double log_overrelaxed_draw(double log_present, double strength, Random& random) const;
};

TruncatedGamma whole_gamma(double shape, double rate);

}  // namespace compclust

#pragma once

#include <algorithm>
#include <cmath>

#include "analysis/distributions.hpp"

// A score is a discrepancy in standard errors. Those of counts are signed roots of the deviance, which are
// nearly normal far into the tails even for small counts.

namespace compclust {

inline double poisson_deviance(double count, double mean) {
  const double surprise = count > 0 ? count * std::log(count / std::max(mean, 1e-9)) : 0;
  return std::max(0.0, 2 * (surprise - count + mean));
}

inline double poisson_score(double count, double mean) {
  return std::copysign(std::sqrt(poisson_deviance(count, mean)), count - mean);
}

inline double binomial_score(double count, double mean, double trials) {
  const double deviance = poisson_deviance(count, mean) + poisson_deviance(trials - count, trials - mean);
  return std::copysign(std::sqrt(deviance), count - mean);
}

/// The score that chance exceeds in any of so many one-sided tests at most one time in 200 (Bonferroni).
inline double critical_score(double tests) { return -normal_quantile(0.005 / std::max(tests, 1.0)); }

/// Whether one of two numbers is more than `factor` times the other.
inline bool differ_by(double factor, double a, double b) { return a > factor * b || b > factor * a; }

}  // namespace compclust

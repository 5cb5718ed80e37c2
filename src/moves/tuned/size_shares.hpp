#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

// What p, given as its logarithms, leads one to expect. The tuned kernel chooses its moves by it.

namespace compclust {

/// The mean over the points, or over those that are clustered, of `value(the size of their cluster)`.
double mean_over_points(const std::vector<double>& log_p, std::size_t least_size, auto value) {
  double points = 1e-300;
  double sum = 0;
  for (std::size_t size = least_size; size <= log_p.size(); ++size) {
    const double share = static_cast<double>(size) * std::exp(log_p[size - 1]);
    points += share;
    sum += share * static_cast<double>(value(size));
  }
  return sum / points;
}

inline double clustered_share(const std::vector<double>& log_p) {
  return mean_over_points(log_p, 1, [](std::size_t size) { return size > 1; });
}

/// Of the cluster of a clustered point.
inline double usual_size(const std::vector<double>& log_p) {
  return mean_over_points(log_p, 2, [](std::size_t size) { return size; });
}

/// The share of the clustered points whose clusters transfers seldom make or unmake, because the next smaller
/// size is rare.
inline double stranded_share(const std::vector<double>& log_p) {
  return mean_over_points(log_p, 2, [&](std::size_t size) { return log_p[size - 2] < log_p[size - 1] - 1; });
}

}  // namespace compclust

#pragma once

#include <vector>

#include "analysis/checks/checks.hpp"

// What the checks look at, against distance in x and y, for pictures.

namespace compclust {

/// Counts in equal steps of distance from 0, and what the model expects of them.
struct DistanceHistogram {
  std::vector<double> seen;
  std::vector<double> expected;
};

struct ClosePairCurves {
  double step = 0;
  DistanceHistogram equal;      ///< The model expects what g gives independent points.
  DistanceHistogram different;  ///< Likewise, and so without `links`.
  std::vector<double> links;
};

ClosePairCurves close_pair_curves(const FittedPattern& fit, double furthest);

inline constexpr double linked_distance_step = 1.0 / 6;

/// Each link's length is taken as a multiple of the mean that the model gives its two points.
DistanceHistogram linked_distances(const FittedPattern& fit);

}  // namespace compclust

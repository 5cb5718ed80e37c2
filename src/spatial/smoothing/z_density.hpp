#pragma once

#include <vector>

#include "spatial/pattern_info.hpp"
#include "spatial/smoothing/kernel_density.hpp"

namespace compclust {

/// Collective. ZDensity::values over the pattern's range of z, by a Gaussian kernel reflected at both ends;
/// none where the points give no sign that g varies. The bandwidth, at least `narrowest`, is the one under
/// which each point is best foreseen by the others of its type, so that partners cannot sway it.
[[nodiscard]] std::vector<double> smoothed_along_z(const PointSlice& slice, const PatternInfo& pattern,
                                                   double narrowest, const SumOverRanks& sum);

}  // namespace compclust

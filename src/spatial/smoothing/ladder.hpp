#pragma once

#include <span>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Three pixels a bandwidth are enough to compare bandwidths.
inline constexpr double ladder_pixels_per_bandwidth = 3;

/// From the window's diagonal down by factors of √2, to `narrowest` or to what a density's raster can hold.
/// Rules score every rung, since there can be several peaks.
[[nodiscard]] std::vector<double> bandwidth_ladder(const Window& window, double narrowest);

/// The top of a parabola through the best rung and its neighbours.
[[nodiscard]] double peak_of_ladder(std::span<const double> ladder, std::span<const double> scores);

}  // namespace compclust

#pragma once

#include <span>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Three pixels a bandwidth are enough to compare bandwidths.
inline constexpr double search_pixels_per_bandwidth = 3;

/// From the window's diagonal down by factors of √2, to `narrowest` or to what a density's raster can hold.
/// Rules score every one, since there can be several peaks.
[[nodiscard]] std::vector<double> candidate_bandwidths(const Window& window, double narrowest);

/// The top of a parabola through the best bandwidth and its neighbours.
[[nodiscard]] double best_bandwidth(std::span<const double> bandwidths, std::span<const double> scores);

}  // namespace compclust

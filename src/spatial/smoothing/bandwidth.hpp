#pragma once

#include <functional>
#include <span>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/density.hpp"

namespace compclust {

// Each rule sees a random sample of a pattern of `count` points, and answers for the whole pattern.

[[nodiscard]] double same_type_bandwidth(std::span<const Point> sample, double count, const Window& window);
[[nodiscard]] double likelihood_bandwidth(std::span<const Point> sample, double count, const Window& window);
[[nodiscard]] double diggle_bandwidth(std::span<const Point> sample, double count, const Window& window);

/// The widest bandwidth up to `widest` under which the model would find no clusters of equal types.
/// `smoothed` gives the whole pattern's density at a bandwidth.
[[nodiscard]] double balanced_bandwidth(std::span<const Point> sample, double widest, const Window& window,
                                        const std::function<Density(double)>& smoothed);

/// From here up, a kernel varies by under 0.5 % across the window, and the density is taken as uniform.
[[nodiscard]] double flat_bandwidth(const Window& window);

/// The best bandwidth for a density in the plane falls as the sixth root of the number of points.
[[nodiscard]] double rescale_bandwidth(double bandwidth, double from_count, double to_count);

/// Three pixels a bandwidth are enough to compare bandwidths.
inline constexpr double search_pixels_per_bandwidth = 3;

/// From the window's diagonal down by factors of √2, to `narrowest` or to what a density's raster can hold.
/// Rules score every one, since there can be several peaks.
[[nodiscard]] std::vector<double> candidate_bandwidths(const Window& window, double narrowest);

/// The top of a parabola through the best bandwidth and its neighbours.
[[nodiscard]] double best_bandwidth(std::span<const double> bandwidths, std::span<const double> scores);

}  // namespace compclust

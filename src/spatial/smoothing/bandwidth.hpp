#pragma once

#include <span>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"

namespace compclust {

// Each rule sees a random sample of a pattern of `count` points, and answers for the whole pattern.

[[nodiscard]] double same_type_bandwidth(std::span<const Point> sample, double count, const Window& window);
[[nodiscard]] double likelihood_bandwidth(std::span<const Point> sample, double count, const Window& window);
[[nodiscard]] double diggle_bandwidth(std::span<const Point> sample, double count, const Window& window);

/// From here up, a kernel varies by under 0.5 % across the window, and the density is taken as uniform.
[[nodiscard]] double flat_bandwidth(const Window& window);

/// The best bandwidth for a density in the plane falls as the sixth root of the number of points.
[[nodiscard]] double rescale_bandwidth(double bandwidth, double from_count, double to_count);

}  // namespace compclust

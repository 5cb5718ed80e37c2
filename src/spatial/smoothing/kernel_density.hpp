#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/density.hpp"

namespace compclust {

/// Adds whole numbers element-wise over all ranks, in place, as Communicator::sum does.
using SumOverRanks = std::function<void(std::span<std::int64_t>)>;

/// This rank's consecutive rows of a pattern. By default they are the whole pattern.
/// Functions that take it are collective, and give the same result on every rank and any number of ranks.
struct SharedPoints {
  std::span<const Point> points;
  PointNumber first = 0;
  SumOverRanks sum = [](std::span<std::int64_t> /*values*/) {};
};

enum class BandwidthRule {
  automatic,   ///< Likelihood cross-validation that pairs within a cluster cannot sway.
  diggle,      ///< Berman and Diggle's mean squared error, as in spatstat's bw.diggle.
  likelihood,  ///< Leave-one-out likelihood, as in spatstat's bw.ppl.
  balanced,    ///< The automatic one, narrowed until points of equal types no longer seem to attract.
};

/// The standard deviation of a Gaussian kernel for points that lie in the window.
/// Where the automatic rule finds no sign that g varies, it is so wide that kernel_density() is uniform.
[[nodiscard]] double select_bandwidth(const SharedPoints& pattern, const Window& window, BandwidthRule rule);

/// Gaussian smoothing with Diggle's edge correction. The result integrates to 1 over the window, is positive
/// everywhere, and carries on smoothly beyond the boundary, where a centroid may lie.
/// Throws InputError unless the bandwidth is positive and finite.
[[nodiscard]] Density kernel_density(const SharedPoints& pattern, const Window& window, double bandwidth);

/// The part of the window where the density is at least `threshold`, in the density's own unit: to cut at a
/// fraction of the mean, divide that fraction by the window's area. Throws InputError when nothing is left.
[[nodiscard]] Window crop_to_density(const Window& window, const Density& density, double threshold);

}  // namespace compclust

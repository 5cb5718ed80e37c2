#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/raster.hpp"

namespace compclust {

class ClosePairs;

/// Diggle's (1985) estimate of an intensity, λ(u) = Σ k(u − x) / e(x), where k is a Gaussian kernel and e(x)
/// is the part of the kernel at x that lies in the window.
class Smoother {
 public:
  /// Kernels end this many bandwidths from their centre.
  static constexpr double reach = 5;

  /// Three pixels a bandwidth give λ to about 1 %, eight to about 0.2 %.
  Smoother(const Window& window, double bandwidth, double pixels_per_bandwidth);

  /// Each point shared among the four nearest pixels in fixed point, so that counts add up in any order.
  [[nodiscard]] std::vector<std::int64_t> bin(std::span<const Point> points) const;
  [[nodiscard]] Raster intensity(std::span<const std::int64_t> binned) const;
  [[nodiscard]] Raster intensity(std::span<const Point> points) const { return intensity(bin(points)); }

  /// λ at each point from the other points.
  [[nodiscard]] std::vector<double> leave_one_out(std::span<const Point> points) const;
  /// What a point adds to λ at its own place.
  [[nodiscard]] double own_part(const Point& point) const;

  /// Over the window, of a raster from intensity().
  [[nodiscard]] double integral(const Raster& raster) const;

 private:
  [[nodiscard]] std::vector<double> sum_over_pairs(std::span<const Point> points,
                                                   const ClosePairs& pairs) const;
  [[nodiscard]] std::vector<double> sum_over_pixels(std::span<const Point> points) const;

  double bandwidth_;
  Raster coverage_;
  std::vector<double> kernel_;  ///< Along one axis, at 0, 1, 2, .. pixels.
  Raster inside_;               ///< e.
};

}  // namespace compclust

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/location_sampler.hpp"
#include "model/random.hpp"
#include "spatial/density.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {

/// A pattern's points, type by type.
using PointsByType = std::vector<std::vector<Point>>;

/// Where each type tends to lie: what the null patterns are drawn from, and what the K functions divide by.
class TypeIntensities {
 public:
  /// With a bandwidth above 0, each type's own kernel estimate; with 0, the density for all types.
  /// The density must outlive this.
  TypeIntensities(const Window& window, const Density& density, double bandwidth);

  [[nodiscard]] bool are_smoothed() const { return smoother_.has_value(); }
  [[nodiscard]] Box bounds() const { return window_.bounds(); }
  /// A point to stand in for an observed one. One draw for each observed point follows the type's intensity.
  [[nodiscard]] Point draw(const Point& observed, Random& random) const;

  /// λ at points of one type, observed or simulated. A kernel estimate is made afresh from these points, so
  /// that a simulated pattern is treated just as the observed one is.
  [[nodiscard]] std::vector<double> at(std::span<const Point> points) const;

 private:
  [[nodiscard]] Location draw_near(const Point& centre, Random& random) const;

  Window window_;
  const Density* density_;
  double bandwidth_;
  std::optional<Smoother> smoother_;
  LocationSampler base_;  ///< Uniform under kernel estimates.
};

}  // namespace compclust

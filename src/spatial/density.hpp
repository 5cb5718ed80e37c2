#pragma once

#include "spatial/raster.hpp"

namespace compclust {

/// g, the density of cluster centres: a raster, or a constant where the raster is empty.
struct Density {
  double constant = 1;
  Raster raster;

  [[nodiscard]] bool is_uniform() const { return raster.values.empty(); }
  [[nodiscard]] double operator()(double x, double y) const {
    return is_uniform() ? constant : raster.at(x, y);
  }

  bool operator==(const Density&) const = default;
};

/// The factor of g along z. It integrates to 1 from `low` to `high`.
struct ZDensity {
  double low = 0;
  double high = 1;
  std::vector<double> values;  ///< At two or more even steps from low to high; none where it is uniform.

  [[nodiscard]] double depth() const { return high - low; }
  [[nodiscard]] double operator()(double z) const {
    if (values.empty()) return 1 / depth();
    const double place = std::clamp((z - low) / depth(), 0.0, 1.0) * static_cast<double>(values.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), values.size() - 2);
    return values[below] + (values[below + 1] - values[below]) * (place - static_cast<double>(below));
  }

  bool operator==(const ZDensity&) const = default;
};

}  // namespace compclust

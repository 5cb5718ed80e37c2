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

}  // namespace compclust

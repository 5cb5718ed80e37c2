#pragma once

#include <vector>

#include "compclust/spatial/window.hpp"
#include "model/random.hpp"
#include "spatial/bilinear_cells.hpp"
#include "spatial/density.hpp"

namespace compclust {

/// Exact draws from a density restricted to a window, by rejection from a step function above it.
class LocationSampler {
 public:
  /// The density need not be normalised, and is 0 beyond its raster.
  /// Throws InputError when it is 0 all over the window's bounds.
  LocationSampler(Window window, Density density);

  /// Throws InputError when next to none of the density within the window's bounds lies in the window.
  [[nodiscard]] Location draw(Random& random) const;

 private:
  [[nodiscard]] double peak_in(const Box& cell) const;

  Window window_;
  Density density_;
  BilinearCells cells_;
  std::vector<double> cumulative_mass_;
};

/// The position at which running totals first reach a uniform share of the last one.
[[nodiscard]] std::size_t draw_from_totals(const std::vector<double>& totals, Random& random);

}  // namespace compclust

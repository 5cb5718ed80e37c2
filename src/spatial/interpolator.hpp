#pragma once

#include <cstddef>
#include <cstring>

#include "spatial/raster.hpp"

namespace compclust {

/// Raster::at() for the sampler's inner loop: constants worked out once, both axes in one vector, no branch.
class Interpolator {
 public:
  /// The raster must outlive this.
  explicit Interpolator(const Raster& raster)
      : values_(raster.values.data()),
        columns_(raster.columns),
        first_centre_{raster.corner.x + raster.pixel / 2, raster.corner.y + raster.pixel / 2},
        per_pixel_{1 / raster.pixel, 1 / raster.pixel},
        // Just short of the last centre, so that there is always a pixel beyond.
        last_{(raster.columns - 1) * (1 - 0x1p-52), (raster.rows - 1) * (1 - 0x1p-52)} {}

  double operator()(double x, double y) const {
    Pair place = (Pair{x, y} - first_centre_) * per_pixel_;
    place = place > Pair{} ? place : Pair{};
    place = place < last_ ? place : last_;
    const IndexPair pixel = __builtin_convertvector(place, IndexPair);
    const Pair beyond = place - __builtin_convertvector(pixel, Pair);
    const double* below = values_ + pixel[1] * columns_ + pixel[0];
    const Pair row = load(below) + (load(below + columns_) - load(below)) * beyond[1];
    return row[0] + (row[1] - row[0]) * beyond[0];
  }

 private:
  using Pair [[gnu::vector_size(16)]] = double;
  using IndexPair [[gnu::vector_size(8)]] = int;

  static Pair load(const double* values) {
    Pair pair;
    std::memcpy(&pair, values, sizeof pair);
    return pair;
  }

  const double* values_;
  std::ptrdiff_t columns_;
  Pair first_centre_;
  Pair per_pixel_;
  Pair last_;
};

}  // namespace compclust

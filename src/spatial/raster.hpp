#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Values at the centres of square pixels, row by row from the south-west corner. At least 2 by 2.
struct Raster {
  Location corner;
  double pixel = 1;
  int columns = 0;
  int rows = 0;
  std::vector<double> values;

  [[nodiscard]] Box extent() const {
    return {corner.x, corner.y, corner.x + pixel * columns, corner.y + pixel * rows};
  }

  /// Bilinear between pixel centres, and constant beyond the outermost ones.
  [[nodiscard]] double at(double x, double y) const {
    const double per_pixel = 1 / pixel;
    const double u = std::clamp((x - corner.x) * per_pixel - 0.5, 0.0, columns - 1.0);
    const double v = std::clamp((y - corner.y) * per_pixel - 0.5, 0.0, rows - 1.0);
    const int column = std::min(static_cast<int>(u), columns - 2);
    const int row = std::min(static_cast<int>(v), rows - 2);
    const double east = u - column;
    const double north = v - row;
    const double* below = &values[static_cast<std::size_t>(row) * columns + column];
    const double* above = below + columns;
    return (1 - north) * ((1 - east) * below[0] + east * below[1]) +
           north * ((1 - east) * above[0] + east * above[1]);
  }

  bool operator==(const Raster&) const = default;
};

}  // namespace compclust

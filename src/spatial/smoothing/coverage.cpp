#include "spatial/smoothing/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "spatial/boundary_index.hpp"

namespace compclust {
namespace {

/// The allowance keeps the count the same when a change of unit or origin moves the last digits.
int steps_across(double length, double step) {
  return std::max(1, static_cast<int>(std::ceil(length / step - 1e-6)));
}

Raster pixels_over(const Box& box, double wanted) {
  const double length = std::max(box.width(), box.height());
  const double finest = std::max(std::sqrt(box.width() * box.height()) / 1024, length / 16384);
  const double pixel = length / steps_across(length, std::clamp(wanted, finest, length / 64));
  Raster raster{{box.x0 - pixel / 2, box.y0 - pixel / 2},
                pixel,
                steps_across(box.width(), pixel) + 1,
                steps_across(box.height(), pixel) + 1,
                {}};
  raster.values.resize(static_cast<std::size_t>(raster.columns) * raster.rows);
  return raster;
}

/// Adds a band that runs from `enter` to `leave`; all three lengths are in pixels.
void cover(std::span<double> row, double enter, double leave, double thickness) {
  for (auto column = static_cast<std::size_t>(enter); column < row.size(); ++column) {
    const auto west = static_cast<double>(column);
    if (west >= leave) break;
    row[column] += thickness * (std::min(leave, west + 1) - std::max(enter, west));
  }
}

}  // namespace

Raster window_coverage(const Window& window, double pixel) {
  const Box box = window.bounds();
  Raster raster = pixels_over(box, pixel);
  const BoundaryIndex edges(window.polygons());
  const int lines = std::max(2, 1024 / raster.rows);
  for (int row = 0; row < raster.rows; ++row) {
    const double south = std::max(box.y0, raster.corner.y + row * raster.pixel);
    const double north = std::min(box.y1, raster.corner.y + (row + 1) * raster.pixel);
    const double thickness = (north - south) / lines;
    const auto values = std::span(raster.values).subspan(row * raster.columns, raster.columns);
    for (int line = 0; line < lines && thickness > 0; ++line) {
      const std::vector<double> ends = edges.crossings(south + (line + 0.5) * thickness);
      for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
        cover(values, (ends[i] - raster.corner.x) / raster.pixel,
              (ends[i + 1] - raster.corner.x) / raster.pixel, thickness / raster.pixel);
      }
    }
  }
  return raster;
}

}  // namespace compclust

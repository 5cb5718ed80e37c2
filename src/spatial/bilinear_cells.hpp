#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "spatial/raster.hpp"

namespace compclust {

/// A box cut along a raster's pixel centres. Within a cell the raster is bilinear, so its extremes lie at
/// the cell's corners. Cells are numbered row by row; an empty raster leaves the box whole.
class BilinearCells {
 public:
  BilinearCells(const Box& box, const Raster& raster)
      : xs_(cuts(box.x0, box.x1, raster.corner.x, raster.pixel, raster.columns)),
        ys_(cuts(box.y0, box.y1, raster.corner.y, raster.pixel, raster.rows)) {}

  [[nodiscard]] std::size_t size() const { return (xs_.size() - 1) * (ys_.size() - 1); }
  [[nodiscard]] Box operator[](std::size_t cell) const {
    const std::size_t column = cell % (xs_.size() - 1);
    const std::size_t row = cell / (xs_.size() - 1);
    return {xs_[column], ys_[row], xs_[column + 1], ys_[row + 1]};
  }

 private:
  static std::vector<double> cuts(double from, double to, double corner, double pixel, int count) {
    std::vector<double> lines{from};
    for (int i = 0; i < count; ++i) {
      const double centre = corner + (i + 0.5) * pixel;
      if (centre > from && centre < to) lines.push_back(centre);
    }
    lines.push_back(to);
    return lines;
  }

  std::vector<double> xs_;
  std::vector<double> ys_;
};

/// Anticlockwise from the south-west.
inline std::array<Location, 4> corners_of(const Box& box) {
  return {{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}}};
}

}  // namespace compclust

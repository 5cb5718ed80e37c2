#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Where an image lies. Pixel (i, j) covers [i, i + 1] by [j, j + 1].
struct PixelGrid {
  Location origin;        ///< The outer corner of the first pixel.
  Location across{1, 0};  ///< From one column to the next.
  Location down{0, 1};    ///< From one row to the next.

  [[nodiscard]] Location place(Location pixel) const {
    return {origin.x + pixel.x * across.x + pixel.y * down.x,
            origin.y + pixel.x * across.y + pixel.y * down.y};
  }
  [[nodiscard]] double determinant() const { return across.x * down.y - across.y * down.x; }
  [[nodiscard]] Location pixel_at(Location at) const {
    const double x = at.x - origin.x;
    const double y = at.y - origin.y;
    return {(x * down.y - y * down.x) / determinant(), (y * across.x - x * across.y) / determinant()};
  }
};

/// One band of one page of a TIFF file, which stays open for as long as a copy of this lives.
struct TiffImage {
  std::string source;
  int columns = 0;
  int rows = 0;
  std::optional<PixelGrid> grid;  ///< From GeoTIFF tags or a world file.
  std::string crs;
  Location pixel_size;     ///< As a microscope's program noted it, in `pixel_unit`.
  std::string pixel_unit;  ///< Empty if there is no such note.
  /// Fills `values` from this column of a row on, with NaN for no data. Rows are best read in order.
  std::function<void(int row, int column, std::span<double> values)> read;
};

/// `band` is the value of `option`: it counts the bands of all pages from 1, or is empty.
TiffImage open_tiff(const std::string& path, const std::string& option, const std::string& band,
                    std::vector<std::string>& notes);

}  // namespace compclust

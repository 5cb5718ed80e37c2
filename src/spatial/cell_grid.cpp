#include "spatial/cell_grid.hpp"

#include <cmath>

namespace compclust {

CellGrid::CellGrid(const Box& bounds, double radius, std::uint64_t points, double points_per_cell)
    : corner_{bounds.x0, bounds.y0} {
  const double most_cells = std::max(1.0, static_cast<double>(points) / points_per_cell);
  // The margin keeps rounding from putting two neighbours two cells apart.
  const double side = std::max({radius * (1 + 1e-6), std::sqrt(bounds.width() * bounds.height() / most_cells),
                                std::max(bounds.width(), bounds.height()) / most_cells});
  per_side_ = 1 / side;
  columns_ = static_cast<int>(bounds.width() * per_side_ * (1 - 1e-9)) + 1;
  rows_ = static_cast<int>(bounds.height() * per_side_ * (1 - 1e-9)) + 1;
}

/// Where the first block starts whose middle cell is at or beyond `region_edge`.
int BlockGrid::border(int region_edge, int shift, int cells) const {
  if (region_edge <= 0) return 0;
  if (region_edge >= cells) return cells;
  const int block = (region_edge + shift - side_ / 2 + side_ - 1) / side_;
  return std::clamp(block * side_ - shift, 0, cells);
}

CellBox BlockGrid::worked_by(const CellBox& region) const {
  if (region.empty()) return {};
  return CellBox{
      border(region.column0, shift_.column, cells_.column1), border(region.row0, shift_.row, cells_.row1),
      border(region.column1, shift_.column, cells_.column1), border(region.row1, shift_.row, cells_.row1)}
      .within(cells_);
}

}  // namespace compclust

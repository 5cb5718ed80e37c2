#include "spatial/cell_grid.hpp"

#include <cmath>
#include <functional>

namespace compclust {

CellGrid::CellGrid(std::span<const Extent> groups, double radius, double points_per_cell) {
  tiles_.reserve(groups.size());
  for (const auto& [bounds, points] : groups) {
    const double most_cells = std::max(1.0, points / points_per_cell);
    // The margin keeps rounding from putting two neighbours two cells apart.
    const double per_side =
        1 / std::max({radius * (1 + 1e-6), std::sqrt(bounds.width() * bounds.height() / most_cells),
                      std::max(bounds.width(), bounds.height()) / most_cells});
    const auto cells_along = [&](double length) {
      return static_cast<int>(length * per_side * (1 - 1e-9)) + 1;
    };
    tiles_.push_back({{bounds.x0, bounds.y0},
                      per_side,
                      {0, 0, cells_along(bounds.width()), cells_along(bounds.height())}});
  }
  pack_tiles();
}

/// On shelves, the tallest first, into about a square.
void CellGrid::pack_tiles() {
  std::vector<CellBox*> boxes;
  boxes.reserve(tiles_.size());
  double area = 0;
  for (Tile& tile : tiles_) {
    boxes.push_back(&tile.cells);
    area += static_cast<double>(tile.cells.columns()) * tile.cells.rows();
  }
  std::ranges::stable_sort(boxes, std::greater(), &CellBox::rows);
  const int width =
      std::max(static_cast<int>(std::sqrt(area)), std::ranges::max(boxes, {}, &CellBox::columns)->columns());
  Cell next;
  for (CellBox* box : boxes) {
    if (next.column + box->columns() > width) next = {0, cells_.row1};
    *box = {next.column, next.row, next.column + box->columns(), next.row + box->rows()};
    next.column = box->column1;
    cells_ = {0, 0, std::max(cells_.column1, box->column1), std::max(cells_.row1, box->row1)};
  }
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

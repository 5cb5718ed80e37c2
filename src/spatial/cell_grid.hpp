#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "spatial/site.hpp"

namespace compclust {

struct Cell {
  int column = 0;
  int row = 0;
};

/// The cells from (column0, row0) up to, but not including, (column1, row1).
struct CellBox {
  int column0 = 0;
  int row0 = 0;
  int column1 = 0;
  int row1 = 0;

  static CellBox around(Cell cell, int reach) {
    return CellBox{cell.column, cell.row, cell.column + 1, cell.row + 1}.widened(reach);
  }

  [[nodiscard]] bool empty() const { return column1 <= column0 || row1 <= row0; }
  [[nodiscard]] int columns() const { return column1 - column0; }
  [[nodiscard]] int rows() const { return row1 - row0; }
  [[nodiscard]] bool contains(Cell cell) const {
    return cell.column >= column0 && cell.column < column1 && cell.row >= row0 && cell.row < row1;
  }
  [[nodiscard]] CellBox within(const CellBox& other) const {
    const CellBox common{std::max(column0, other.column0), std::max(row0, other.row0),
                         std::min(column1, other.column1), std::min(row1, other.row1)};
    return common.empty() ? CellBox{} : common;
  }
  bool operator==(const CellBox&) const = default;
  [[nodiscard]] CellBox widened(int cells) const {
    return empty() ? CellBox{} : CellBox{column0 - cells, row0 - cells, column1 + cells, row1 + cells};
  }
};

/// Where the points of one group lie, and how many they are.
struct Extent {
  Box bounds;
  double points = 0;
};

/// Square cells no narrower than the truncation radius, so a point's neighbours lie in adjacent cells. Each
/// group has a rectangle of cells of its own, and these are packed side by side.
class CellGrid {
 public:
  /// A single cell.
  CellGrid() : tiles_(1) {}
  /// Cells are widened beyond `radius` where they would hold fewer than `points_per_cell` on average.
  CellGrid(std::span<const Extent> groups, double radius, double points_per_cell);
  CellGrid(const Box& bounds, double radius, std::uint64_t points, double points_per_cell)
      : CellGrid(std::array{Extent{bounds, static_cast<double>(points)}}, radius, points_per_cell) {}

  [[nodiscard]] CellBox cells() const { return cells_; }
  [[nodiscard]] const CellBox& cells_of(GroupIndex group) const { return tiles_[group].cells; }
  [[nodiscard]] Cell cell_of(double x, double y, GroupIndex group = 0) const {
    const auto& [corner, per_side, cells] = tiles_[group];
    return {std::min(cells.column0 + static_cast<int>((x - corner.x) * per_side), cells.column1 - 1),
            std::min(cells.row0 + static_cast<int>((y - corner.y) * per_side), cells.row1 - 1)};
  }
  [[nodiscard]] Cell cell_of(const Site& site) const { return cell_of(site.x, site.y, site.group); }

 private:
  struct Tile {
    Location corner;
    double per_side = 0;
    CellBox cells{0, 0, 1, 1};
  };

  void pack_tiles();

  std::vector<Tile> tiles_;
  CellBox cells_{0, 0, 1, 1};
};

/// One sweep's grouping of the cells into squares of `side` cells, shifted by `shift`.
class BlockGrid {
 public:
  BlockGrid(const CellBox& cells, int side, Cell shift) : cells_(cells), side_(side), shift_(shift) {}

  /// The cells of the blocks that fall to the owner of `region`: those whose middle cell it has.
  [[nodiscard]] CellBox worked_by(const CellBox& region) const;

  /// Calls visit(cells, label) for each block of worked_by(region). The label is the same on every rank.
  template <class Visit>
  void for_each(const CellBox& region, Visit visit) const {
    const CellBox worked = worked_by(region);
    for (int row = worked.row0; row < worked.row1; row = next_edge(row, shift_.row)) {
      for (int column = worked.column0; column < worked.column1; column = next_edge(column, shift_.column)) {
        const CellBox block{column, row, next_edge(column, shift_.column), next_edge(row, shift_.row)};
        visit(block.within(worked),
              static_cast<std::uint64_t>(row) << 32 | static_cast<std::uint64_t>(column));
      }
    }
  }

  /// How far beyond its region a rank's blocks, and the neighbours of their points, can lie.
  static int reach(int side) { return side / 2 + 1; }

 private:
  [[nodiscard]] int next_edge(int cell, int shift) const {
    return ((cell + shift) / side_ + 1) * side_ - shift;
  }
  [[nodiscard]] int border(int region_edge, int shift, int cells) const;

  CellBox cells_;
  int side_;
  Cell shift_;
};

}  // namespace compclust

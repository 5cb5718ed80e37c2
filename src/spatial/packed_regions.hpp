#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "spatial/pattern_info.hpp"

// Windows and groups as a few flat columns, to store or to send however many there are.

namespace compclust {

struct PackedWindows {
  std::vector<double> x;  ///< For each vertex, ring after ring.
  std::vector<double> y;
  std::vector<std::uint32_t> vertices;  ///< For each ring.
  std::vector<std::uint8_t> is_hole;
  std::vector<std::uint32_t> rings;  ///< For each window.

  void add(const Window& window);
  /// Whether the columns' lengths agree, as unpack() needs.
  [[nodiscard]] bool is_sound() const;
  [[nodiscard]] std::vector<Window> unpack() const;
};

/// Calls visit(name, axis, column) for the columns that describe rings.
void for_each_ring_column(auto& windows, auto visit) {
  visit("x", "vertex", windows.x);
  visit("y", "vertex", windows.y);
  visit("vertices", "ring", windows.vertices);
  visit("is_hole", "ring", windows.is_hole);
}

/// Each column has a value for every group, unless it says otherwise.
struct PackedGroups {
  std::vector<std::string> names;
  std::vector<PointNumber> point_counts;
  PackedWindows windows;                      ///< One that groups share is held once.
  std::vector<std::uint32_t> window_numbers;  ///< From 1.
  std::vector<double> constants;
  std::vector<double> corners_x;
  std::vector<double> corners_y;
  std::vector<double> pixels;
  std::vector<std::int32_t> columns;  ///< 0 for a uniform density.
  std::vector<std::int32_t> rows;
  std::vector<double> values;  ///< The rasters, end to end.

  PackedGroups() = default;
  explicit PackedGroups(const std::vector<Group>& groups);
  [[nodiscard]] bool is_sound() const;
  [[nodiscard]] std::vector<Group> unpack() const;
};

/// Calls visit(name, axis, column) for every column but the names.
void for_each_group_column(auto& groups, auto visit) {
  visit("point_count", "group", groups.point_counts);
  visit("window_number", "group", groups.window_numbers);
  visit("rings", "window", groups.windows.rings);
  for_each_ring_column(groups.windows, visit);
  visit("density_constant", "group", groups.constants);
  visit("density_corner_x", "group", groups.corners_x);
  visit("density_corner_y", "group", groups.corners_y);
  visit("density_pixel", "group", groups.pixels);
  visit("density_columns", "group", groups.columns);
  visit("density_rows", "group", groups.rows);
  visit("density_value", "pixel", groups.values);
}

}  // namespace compclust

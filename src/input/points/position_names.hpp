#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

// What headings say about positions, before any value is looked at.

namespace compclust {

/// `geometry` is two columns that a feature or a `shape` in Well-Known Text has filled.
enum class PositionKind { planar, grid_reference, degrees, sky, geometry, shape };

/// One way in which a table gives positions.
struct PositionColumns {
  PositionKind kind = PositionKind::planar;
  std::size_t x = 0;  ///< Or the longitude, the grid reference or the shape.
  std::size_t y = 0;
  /// Of a box, whose centre is the position: its other sides, or its width and height.
  std::optional<std::size_t> x_end{};
  std::optional<std::size_t> y_end{};
  bool ends_are_sizes = false;
};

struct NamedPosition : PositionColumns {
  int rank = 0;           ///< The lower, the likelier by its names alone.
  bool is_loose = false;  ///< The two are not named alike, as "X" and "y_centroid" are not.
};

/// Throws InputError when the options name positions in two ways, or errors of a z that they do not name.
void check_column_options(const ColumnOptions& options);

/// The options that name this kind of position, for x and for y.
std::pair<const char*, const char*> options_naming(PositionKind kind);

std::optional<PositionKind> kind_named_in(const ColumnOptions& options);

/// The ways in which a header gives positions, as far as the options allow, the likeliest first.
std::vector<NamedPosition> positions_in(const Fields& header, const ColumnOptions& options);

/// Whether a row could be the header.
inline bool names_positions(const Fields& row, const ColumnOptions& options) {
  return !positions_in(row, options).empty();
}

/// Columns such as XMin, XMax, YMin and YMax.
std::optional<PositionColumns> box_in(const Fields& header);

/// Whether a heading's key is one of `keys`, alone or with words such as "position".
bool is_coordinate_key(std::string_view keys, std::string_view key);

/// Whether two headings say longitude and latitude, in this order.
bool are_headed_degrees(const std::string& x, const std::string& y);

}  // namespace compclust

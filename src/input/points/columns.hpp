#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

enum class PositionKind { planar, grid_reference, degrees, geometry };

/// The columns of one table that are read.
struct Columns {
  PositionKind kind = PositionKind::planar;
  std::size_t x = 0;  ///< Or the longitude, or the grid reference.
  std::size_t y = 0;
  std::optional<std::size_t> type;
  std::optional<std::size_t> name;
  std::optional<std::size_t> merge;
  std::optional<std::size_t> z;
  std::optional<std::size_t> error;
  std::optional<std::size_t> z_error;
  std::optional<std::size_t> group;
  std::optional<std::size_t> id;
  /// Columns such as "Species" or "Channel" that may hold the types, where none is named or called "type".
  std::vector<std::size_t> likely_types;
};

/// Throws InputError when the options name positions in two ways, or errors of a z that they do not name.
void check_column_options(const ColumnOptions& options);

/// Whether a row could be the header: it names a position.
bool names_positions(const Fields& row, const ColumnOptions& options);

/// Throws InputError when a column is missing or two fit equally well.
Columns choose_columns(const Table& table, const ColumnOptions& options, std::vector<std::string>& notes);

/// Whether two headings say longitude and latitude, in this order.
bool are_headed_degrees(const std::string& x, const std::string& y);

/// The headings of the position, in quotes.
std::string position_headings(const Table& table, const Columns& columns);

}  // namespace compclust

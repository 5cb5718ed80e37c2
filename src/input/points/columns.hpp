#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "input/input_options.hpp"
#include "input/points/position_names.hpp"
#include "input/points/records.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// The columns of one table that are read.
struct Columns : PositionColumns {
  std::string position_account{};     ///< Their headings, for the user.
  std::optional<std::size_t> unit{};  ///< Names the unit of each row's position.
  std::optional<std::size_t> type{};
  std::optional<std::size_t> name{};
  std::optional<std::size_t> merge{};
  std::optional<std::size_t> z{};
  std::optional<std::size_t> error{};
  std::optional<std::size_t> z_error{};
  std::optional<std::size_t> group{};
  std::optional<std::size_t> id{};

  [[nodiscard]] bool is_read(std::size_t column) const;
};

/// A table with the columns to read.
struct PointTable {
  Table table;
  Columns columns;
  std::string own_type{};      ///< The file's name, where that is the type of all its points.
  bool types_by_name = false;  ///< The type map picks rows by their names, and the rest are left out.
};

/// Leaves in each table the rows that are wanted, and chooses its columns but for unnamed ones of types. Adds
/// notes and warnings to `records`. Throws InputError when a column is missing, two fit equally well, or no
/// row is left.
std::vector<PointTable> choose_columns(std::vector<Table> tables, const InputOptions& options,
                                       Records& records);

}  // namespace compclust

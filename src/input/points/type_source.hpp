#pragma once

#include <string>
#include <vector>

#include "input/points/columns.hpp"
#include "input/points/type_map.hpp"

namespace compclust {

/// A table with the columns to read.
struct PointTable {
  Table table;
  Columns columns;
  std::string own_type;        ///< The file's name, where that is the type of all its points.
  bool types_by_name = false;  ///< The type map picks rows by their names, and the rest are left out.
};

/// Settles where each table's types come from: a column, the points' names, or the file's name.
void choose_type_sources(std::vector<PointTable>& tables, const ColumnOptions& options, const TypeMap& map,
                         std::vector<std::string>& notes);

}  // namespace compclust

#include "input/points/type_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <unordered_set>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

std::unordered_set<std::string_view> distinct_cells(const Table& table, std::size_t column) {
  std::unordered_set<std::string_view> cells;
  for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(table.cell(row, column));
  return cells;
}

bool has_mapped_cell(const Table& table, std::size_t column, const TypeMap& map) {
  return std::ranges::any_of(distinct_cells(table, column),
                             [&](auto cell) { return map.find(cell).type != nullptr; });
}

/// A gazetteer may have a column "type" of its own, with values such as "village".
bool takes_types_from_names(const PointTable& file, const ColumnOptions& options, const TypeMap& map) {
  const Columns& columns = file.columns;
  if (map.empty() || !columns.name) return false;
  if (!options.type.empty()) return columns.type == columns.name;
  const auto holds_types = [&](std::size_t column) {
    return column != *columns.name && has_mapped_cell(file.table, column, map);
  };
  if (columns.type ? holds_types(*columns.type) : std::ranges::any_of(columns.likely_types, holds_types))
    return false;
  return has_mapped_cell(file.table, *columns.name, map);
}

/// Leaves out columns in which nearly every row has its own value, as names and numbers have.
void drop_unlikely_types(PointTable& file) {
  constexpr std::size_t few_rows = 30;
  std::erase_if(file.columns.likely_types, [&](std::size_t column) {
    return file.table.rows() > few_rows && 2 * distinct_cells(file.table, column).size() > file.table.rows();
  });
}

bool has_varied_types(const PointTable& file) {
  return std::ranges::any_of(file.columns.likely_types, [&](std::size_t column) {
    return distinct_cells(file.table, column).size() > 1;
  });
}

void adopt_likely_type(PointTable& file, std::vector<std::string>& notes) {
  const std::vector<std::size_t>& likely = file.columns.likely_types;
  if (likely.size() > 1) {
    throw InputError(
        fmt::format("{}: the columns {} could each hold the types; choose one with --type-column",
                    file.table.source, listed_in_quotes(file.table.headings(likely))));
  }
  file.columns.type = likely.front();
  notes.push_back(fmt::format("The types were read from the column {}; --type-column picks another.",
                              in_quotes(file.table.header[likely.front()])));
}

std::string stem_of(const std::string& source) {
  std::filesystem::path path(source);
  if (path.extension() == ".gz") path = path.stem();
  return path.stem().string();
}

/// The file's name without folder and ending, unless another file has the same.
std::string type_of_file(const PointTable& file, const std::vector<PointTable>& tables) {
  const std::string stem = stem_of(file.table.source);
  const auto is_namesake = [&](const PointTable& other) {
    return folded(stem_of(other.table.source)) == folded(stem);
  };
  return std::ranges::count_if(tables, is_namesake) > 1 ? file.table.source : stem;
}

}  // namespace

void choose_type_sources(std::vector<PointTable>& tables, const ColumnOptions& options, const TypeMap& map,
                         std::vector<std::string>& notes) {
  for (PointTable& file : tables) {
    file.types_by_name = takes_types_from_names(file, options, map);
    if (file.types_by_name) file.columns.type = file.columns.name;
    drop_unlikely_types(file);
  }
  // Exports of one channel each often call it channel 1.
  const bool trusts_likely = tables.size() == 1 || std::ranges::any_of(tables, has_varied_types);
  for (PointTable& file : tables) {
    Columns& columns = file.columns;
    if (!columns.type && trusts_likely && !columns.likely_types.empty()) adopt_likely_type(file, notes);
    if (columns.type == columns.name && !file.types_by_name && options.name.empty()) columns.name.reset();
    if (columns.type) continue;
    if (tables.size() == 1) {
      throw InputError(fmt::format(
          "{}: has no column of types, so it holds a single type, and at least two are needed. Give one file "
          "for each type, or name one of its columns with --type-column: {}",
          file.table.source, listed_in_quotes(file.table.header)));
    }
    file.own_type = type_of_file(file, tables);
  }
}

}  // namespace compclust

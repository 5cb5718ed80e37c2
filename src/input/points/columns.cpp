#include "input/points/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/shape_text.hpp"
#include "input/geo/units.hpp"
#include "input/points/column_values.hpp"
#include "input/points/header_rows.hpp"
#include "input/points/position_choice.hpp"
#include "input/points/row_conditions.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

Fields ignored_names(const std::vector<Table>& tables, const ColumnOptions& options) {
  if (options.ignored.empty()) return {};
  Fields names = split_list(options.ignored);
  for (const std::string& name : names) {
    const auto lacks_it = [&](const Table& table) { return table.columns(name).empty(); };
    if (std::ranges::all_of(tables, lacks_it)) static_cast<void>(tables.front().column(name));
  }
  return names;
}

void hide_columns(Table& table, const Fields& names) {
  for (const std::string& name : names) {
    for (const std::size_t column : table.columns(name)) table.header[column].clear();
  }
}

/// Gives the table columns for the shapes' coordinates, which are then read as a feature's are.
void unpack_shapes(Table& table, Columns& columns, std::vector<std::string>& notes) {
  const std::size_t shapes = columns.x;
  std::size_t areas = 0;
  Box extent = no_extent;
  const Fields headings{"(first coordinate)", "(second coordinate)",
                        table.columns("z").empty() ? "z" : "(third coordinate)"};
  table.add_number_columns(headings, [&](std::size_t row) -> Fields {
    try {
      const std::optional<ShapeCentre> shape = parse_shape(table.cell(row, shapes));
      if (!shape) return Fields(3);
      if (!shape->crs.empty() && !table.crs.empty() && shape->crs != table.crs)
        throw InputError(
            fmt::format("the geometry is in {}, but those above are in {}; export all in one system",
                        shape->crs, table.crs));
      if (!shape->crs.empty()) table.crs = shape->crs;
      areas += shape->is_area;
      extend(extent, shape->at);
      return {fmt::format("{}", shape->at.x), fmt::format("{}", shape->at.y),
              shape->z ? fmt::format("{}", *shape->z) : ""};
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", table.where(row), error.what()));
    }
  });
  columns.x = table.header.size() - headings.size();
  columns.y = columns.x + 1;
  // Nothing says that these are degrees, and a plot's own coordinates start near its corner.
  const bool starts_at_origin =
      std::min(extent.x0, extent.y0) >= 0 && std::max(extent.x0, extent.y0) < longer_side(extent) / 4;
  columns.kind = table.crs.empty() && starts_at_origin ? PositionKind::planar : PositionKind::geometry;
  if (areas > 0)
    notes.push_back(fmt::format("In {}, the centres of {} were taken as points.", table.source,
                                count_of(areas, "polygon")));
}

std::optional<std::size_t> likely_name_column(const Table& table) {
  Fields keys(table.header.size());
  std::ranges::transform(table.header, keys.begin(),
                         [](const std::string& text) { return parse_heading(text).key; });
  for (const char* wanted :
       {"name", "place", "sitename", "settlement", "town", "locality", "placename", "site"}) {
    const auto found = std::ranges::find(keys, wanted);
    if (found != keys.end()) return found - keys.begin();
  }
  return {};
}

/// A column of units that follows another measurement belongs to that.
std::optional<std::size_t> unit_column(const Table& table, const Columns& columns,
                                       std::vector<std::string>& notes) {
  if (columns.kind != PositionKind::planar || !parse_heading(table.header[columns.x]).unit.empty()) return {};
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    const std::string key = parse_heading(table.header[column]).key;
    if (!is_coordinate_key(" unit units xyunit xyunits xyzunit xyzunits spatialunit spatialunits ", key) ||
        !is_mostly(table, column, [](std::string_view text) { return !known_unit(text).empty(); }))
      continue;
    if (column == 0 || !is_among(" unit units ", key)) return column;
    const std::size_t before = column - 1;
    const std::string before_key = parse_heading(table.header[before]).key;
    const bool is_position = before == columns.x || before == columns.y || before == columns.y_end ||
                             layering_of(table.header[before]) != Layering::none;
    if (is_position || column + 1 == columns.x || before_key.ends_with("id") || columns.is_read(before) ||
        !is_mostly(table, before, [](std::string_view text) { return rough_number(text).has_value(); }))
      return column;
    notes.push_back(
        fmt::format("In {}, the column {} was taken to be the unit of {}; --unit gives that of x and y.",
                    table.source, in_quotes(table.header[column]), in_quotes(table.header[before])));
  }
  return {};
}

/// "file" stands for the file's name, unless a column is called so.
bool names_the_file(const Table& table, const std::string& name) {
  return name == "file" && table.columns(name).empty();
}

void choose_named_columns(const Table& table, const ColumnOptions& options, Columns& columns) {
  const std::string type = options.type.empty() && !table.columns("type").empty() ? "type" : options.type;
  if (!type.empty() && !names_the_file(table, type)) columns.type = table.column(type);
  columns.name = options.name.empty() ? likely_name_column(table) : table.column(options.name);
  if (!options.merge.empty()) columns.merge = table.column(options.merge);
  std::vector<std::pair<std::optional<std::size_t>, const char*>> taken{
      {columns.x, "the position"}, {columns.y, "the position"}, {columns.type, "the types"}};
  const auto choose = [&](const std::string& heading, const char* option) -> std::optional<std::size_t> {
    if (heading.empty()) return {};
    const std::size_t column = table.column(heading);
    for (const auto& [other, use] : taken) {
      if (other != column) continue;
      throw InputError(fmt::format("{}: {} names the column {}, which holds {}; name another", table.source,
                                   option, in_quotes(table.header[column]), use));
    }
    return column;
  };
  columns.id = choose(options.id, "--id-column");
  if (!names_the_file(table, options.group)) columns.group = choose(options.group, "--group-column");
  columns.z = choose(options.z, "--z-column");
  taken.emplace_back(columns.z, "z");
  columns.error = choose(options.error, "--error-column");
  columns.z_error = choose(options.z_error, "--z-error-column");
}

}  // namespace

bool Columns::is_read(std::size_t column) const {
  return column == x || column == y ||
         std::ranges::any_of(std::array{x_end, y_end, unit, type, merge, z, error, z_error, group, id},
                             [&](std::optional<std::size_t> own) { return own == column; });
}

std::vector<PointTable> choose_columns(std::vector<Table> tables, const InputOptions& options,
                                       Records& records) {
  for (Table& table : tables) absorb_header_rows(table, options.columns);
  const Fields ignored = ignored_names(tables, options.columns);
  std::vector<PointTable> files;
  std::string values_seen;
  for (Table& table : tables) {
    records.notes.insert(records.notes.end(), table.notes.begin(), table.notes.end());
    if (table.ditto_marks() > 0) {
      records.notes.push_back(fmt::format("In {}, {} stood for the cell above.", table.source,
                                          count_of(table.ditto_marks(), "ditto mark")));
    }
    const Fields whole_header = table.header;
    hide_columns(table, ignored);
    Columns columns{choose_position(table, options.columns, records)};
    if (table.rows() == 0) throw InputError(fmt::format("{}: holds no points, only a header", table.source));
    table.header = whole_header;
    values_seen = keep_wanted_rows(table, options, records.notes);
    hide_columns(table, ignored);
    columns.position_account = position_headings(table, columns);
    if (columns.kind == PositionKind::shape) unpack_shapes(table, columns, records.notes);
    choose_named_columns(table, options.columns, columns);
    columns.unit = unit_column(table, columns, records.notes);
    files.push_back({std::move(table), std::move(columns)});
  }
  if (std::ranges::all_of(files, [](const PointTable& file) { return file.table.rows() == 0; }))
    throw InputError(fmt::format("{}: no row meets --where; {}", files.back().table.source, values_seen));
  return files;
}

}  // namespace compclust

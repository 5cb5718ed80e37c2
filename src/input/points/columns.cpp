#include "input/points/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

using ColumnList = std::vector<std::size_t>;

/// How one coordinate is named. Lists hold keys between spaces.
struct AxisNames {
  const char* option;
  std::string ColumnOptions::*given;
  std::string_view keys;
};

struct PositionNames {
  PositionKind kind;
  AxisNames x;
  AxisNames y;
};

constexpr AxisNames gridref_names{"--gridref-column", &ColumnOptions::gridref,
                                  " gridref gridreference ngr osgr osref nationalgridreference "};

/// In order of preference, where a table has several.
constexpr std::array<PositionNames, 3> position_names{{
    {PositionKind::planar,
     {"--x-column", &ColumnOptions::x, " x easting eastings east "},
     {"--y-column", &ColumnOptions::y, " y northing northings north "}},
    {PositionKind::grid_reference, gridref_names, gridref_names},
    {PositionKind::degrees,
     {"--lon-column", &ColumnOptions::lon, " lon long lng longitude "},
     {"--lat-column", &ColumnOptions::lat, " lat latitude "}},
}};

/// Words that leave a coordinate a coordinate, as in "Cell X Position"; "sigma x" is none.
constexpr std::array<std::string_view, 24> position_words{
    "coordinates", "coordinate", "coords", "coord", "position", "pos",  "centroid", "center",
    "centre",      "location",   "loc",    "cell",  "site",     "spot", "point",    "global",
    "decimal",     "wgs84",      "osgb",   "bng",   "utm",      "os",   "map",      "gps"};

constexpr std::string_view type_keys =
    " types marks mark species sp gene genename featurename target phenotype celltype class classification"
    " category channel colour color group kind placename ";

constexpr std::string_view image_keys = " image imageid imagename imagenumber fov fieldofview ";

bool is_among(std::string_view keys, std::string_view key) {
  return !key.empty() && keys.find(fmt::format(" {} ", key)) != std::string_view::npos;
}

bool is_qualified(std::string_view keys, std::string_view key) {
  constexpr std::size_t longest_key = 48;
  if (key.size() > longest_key) return false;
  const auto strip_word = [&](std::string_view word) {
    const bool leads = key.starts_with(word);
    if (!leads && !key.ends_with(word)) return false;
    key = key.substr(leads ? word.size() : 0, key.size() - word.size());
    return true;
  };
  while (!is_among(keys, key)) {
    if (std::ranges::none_of(position_words, strip_word)) return false;
  }
  return true;
}

Fields keys_of(const Fields& header) {
  Fields keys;
  for (const std::string& text : header) keys.push_back(parse_heading(text).key);
  return keys;
}

template <class Fits>
ColumnList columns_where(const Fields& keys, Fits fits) {
  ColumnList found;
  for (std::size_t column = 0; column < keys.size(); ++column) {
    if (fits(keys[column])) found.push_back(column);
  }
  return found;
}

ColumnList axis_columns(const Fields& header, const Fields& keys, const AxisNames& axis,
                        const ColumnOptions& options) {
  if (!(options.*axis.given).empty()) return columns_named(header, options.*axis.given);
  ColumnList found = columns_where(keys, [&](const std::string& key) { return is_among(axis.keys, key); });
  if (!found.empty()) return found;
  return columns_where(keys, [&](const std::string& key) { return is_qualified(axis.keys, key); });
}

bool is_named(const PositionNames& names, const ColumnOptions& options) {
  return !(options.*names.x.given).empty() || !(options.*names.y.given).empty();
}

const PositionNames* named_position(const ColumnOptions& options) {
  const auto* found =
      std::ranges::find_if(position_names, [&](auto& names) { return is_named(names, options); });
  return found == position_names.end() ? nullptr : found;
}

/// The ways in which a header gives positions, as far as the options allow.
std::vector<const PositionNames*> positions_in(const Fields& header, const ColumnOptions& options) {
  const Fields keys = keys_of(header);
  const PositionNames* named = named_position(options);
  std::vector<const PositionNames*> found;
  for (const PositionNames& names : position_names) {
    if (named != nullptr && named != &names) continue;
    if (axis_columns(header, keys, names.x, options).empty()) continue;
    if (!axis_columns(header, keys, names.y, options).empty()) found.push_back(&names);
  }
  return found;
}

std::size_t axis_column(const Table& table, const AxisNames& axis, const ColumnOptions& options) {
  if (!(options.*axis.given).empty()) return table.column(options.*axis.given);
  const ColumnList found = axis_columns(table.header, keys_of(table.header), axis, options);
  if (found.size() == 1) return found.front();
  throw InputError(fmt::format("{}: {}; name one with {}", table.source,
                               found.empty() ? "has the columns " + listed_in_quotes(table.header)
                                             : fmt::format("the columns {} could each be the same coordinate",
                                                           listed_in_quotes(table.headings(found))),
                               axis.option));
}

void choose_position(const Table& table, const ColumnOptions& options, Columns& columns,
                     std::vector<std::string>& notes) {
  const PositionNames* chosen = named_position(options);
  if (chosen == nullptr && table.is_features) {
    columns.kind = PositionKind::geometry;
    columns.y = 1;
    return;
  }
  const std::vector<const PositionNames*> found = positions_in(table.header, options);
  if (chosen == nullptr && found.empty()) {
    throw InputError(fmt::format(
        "{}: no header names the positions; the likeliest row has {}. Add a header such as x,y,type, or give "
        "--x-column and --y-column, --gridref-column, or --lon-column and --lat-column",
        table.source, listed_in_quotes(table.header)));
  }
  if (chosen == nullptr) chosen = found.front();
  columns.kind = chosen->kind;
  columns.x = axis_column(table, chosen->x, options);
  columns.y = axis_column(table, chosen->y, options);
  if (columns.x == columns.y && columns.kind != PositionKind::grid_reference) {
    throw InputError(fmt::format("{}: the column {} is given for both coordinates; check {} and {}",
                                 table.source, in_quotes(table.header[columns.x]), chosen->x.option,
                                 chosen->y.option));
  }
  if (found.size() > 1) {
    notes.push_back(
        fmt::format("{} gives positions in more than one way; they were read from {}. {} picks another.",
                    table.source, position_headings(table, columns), found[1]->x.option));
  }
}

std::optional<std::size_t> likely_name_column(const Fields& keys) {
  for (const char* wanted :
       {"name", "place", "sitename", "settlement", "town", "locality", "placename", "site"}) {
    const auto found = std::ranges::find(keys, wanted);
    if (found != keys.end()) return found - keys.begin();
  }
  return {};
}

/// Points of separate planes or images would else be laid over each other without a word.
void note_unread_columns(const Table& table, const Fields& keys, const ColumnOptions& options,
                         const Columns& columns, std::vector<std::string>& notes) {
  const auto varies = [&](std::size_t column) {
    for (std::size_t row = 1; row < table.rows(); ++row) {
      if (table.cell(row, column) != table.cell(0, column)) return true;
    }
    return false;
  };
  for (std::size_t column = 0; column < keys.size(); ++column) {
    const bool is_z = options.z.empty() && is_qualified(" z ", keys[column]);
    const bool is_image = options.group.empty() && is_among(image_keys, keys[column]);
    const bool is_read = column == columns.x || column == columns.y || column == columns.type;
    if (!(is_z || is_image) || is_read || !varies(column)) continue;
    notes.push_back(fmt::format("The column {} is not read, so all {} are laid over each other; {} reads it.",
                                in_quotes(table.header[column]), is_z ? "depths" : "its images",
                                is_z ? "--z-column" : "--group-column"));
  }
}

void choose_optional_columns(const Table& table, const ColumnOptions& options, Columns& columns) {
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
    std::erase(columns.likely_types, column);
    return column;
  };
  columns.id = choose(options.id, "--id-column");
  const bool is_by_file = options.group == "file" && columns_named(table.header, options.group).empty();
  if (!is_by_file) columns.group = choose(options.group, "--group-column");
  columns.z = choose(options.z, "--z-column");
  taken.emplace_back(columns.z, "z");
  columns.error = choose(options.error, "--error-column");
  columns.z_error = choose(options.z_error, "--z-error-column");
}

}  // namespace

void check_column_options(const ColumnOptions& options) {
  if (!options.z_error.empty() && options.z.empty()) throw InputError("--z-error-column needs --z-column");
  if (std::ranges::count_if(position_names, [&](auto& names) { return is_named(names, options); }) > 1) {
    throw InputError(
        "positions are named in two ways; give only --x-column and --y-column, or --gridref-column, or "
        "--lon-column and --lat-column");
  }
}

bool names_positions(const Fields& row, const ColumnOptions& options) {
  return !positions_in(row, options).empty();
}

Columns choose_columns(const Table& table, const ColumnOptions& options, std::vector<std::string>& notes) {
  Columns columns;
  choose_position(table, options, columns, notes);
  const Fields keys = keys_of(table.header);
  if (!options.type.empty() || !columns_named(table.header, "type").empty()) {
    columns.type = table.column(options.type.empty() ? "type" : options.type);
  } else {
    columns.likely_types =
        columns_where(keys, [](const std::string& key) { return is_among(type_keys, key); });
  }
  columns.name = options.name.empty() ? likely_name_column(keys) : table.column(options.name);
  if (!options.name.empty()) std::erase(columns.likely_types, *columns.name);
  if (!options.merge.empty()) columns.merge = table.column(options.merge);
  choose_optional_columns(table, options, columns);
  note_unread_columns(table, keys, options, columns, notes);
  return columns;
}

bool are_headed_degrees(const std::string& x, const std::string& y) {
  const PositionNames& degrees = position_names.back();
  return is_qualified(degrees.x.keys, parse_heading(x).key) &&
         is_qualified(degrees.y.keys, parse_heading(y).key);
}

std::string position_headings(const Table& table, const Columns& columns) {
  if (columns.kind == PositionKind::geometry) return "the geometry";
  if (columns.kind == PositionKind::grid_reference) return in_quotes(table.header[columns.x]);
  return listed_in_quotes(table.headings({columns.x, columns.y}));
}

}  // namespace compclust

#include "input/points/position_names.hpp"

#include <algorithm>
#include <array>

#include "compclust/error.hpp"
#include "input/geo/sky.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct PositionOptions {
  PositionKind kind;
  std::array<const char*, 2> names;
  std::array<std::string ColumnOptions::*, 2> given;
};

/// In order of preference, where a table has several.
constexpr std::array<PositionOptions, 5> position_options{{
    {PositionKind::planar, {"--x-column", "--y-column"}, {&ColumnOptions::x, &ColumnOptions::y}},
    {PositionKind::grid_reference,
     {"--gridref-column", "--gridref-column"},
     {&ColumnOptions::gridref, &ColumnOptions::gridref}},
    {PositionKind::degrees, {"--lon-column", "--lat-column"}, {&ColumnOptions::lon, &ColumnOptions::lat}},
    {PositionKind::sky, {"--ra-column", "--dec-column"}, {&ColumnOptions::ra, &ColumnOptions::dec}},
    {PositionKind::shape, {"--wkt-column", "--wkt-column"}, {&ColumnOptions::wkt, &ColumnOptions::wkt}},
}};

/// Ranks from this one on lose to every usual name of any kind.
constexpr int unusual_rank = 10;

struct AxisSpelling {
  PositionKind kind;
  std::array<std::string_view, 2> keys;
  int rank;
};

/// Words come before the letters that they hold.
constexpr std::array<AxisSpelling, 19> axis_spellings{{
    {PositionKind::degrees, {"longitude", "latitude"}, 4},
    {PositionKind::degrees, {"long", "lat"}, 4},
    {PositionKind::degrees, {"lon", "lat"}, 4},
    {PositionKind::degrees, {"lng", "lat"}, 4},
    {PositionKind::planar, {"eastings", "northings"}, 0},
    {PositionKind::planar, {"easting", "northing"}, 0},
    {PositionKind::planar, {"east", "north"}, 0},
    {PositionKind::planar, {"x", "y"}, 0},
    {PositionKind::planar, {"gx", "gy"}, unusual_rank},
    {PositionKind::planar, {"xm", "ym"}, unusual_rank},
    {PositionKind::planar, {"xc", "yc"}, unusual_rank},
    {PositionKind::planar, {"xnm", "ynm"}, unusual_rank},
    {PositionKind::planar, {"utme", "utmn"}, unusual_rank},
    {PositionKind::grid_reference, {"gridref", "gridref"}, 2},
    {PositionKind::grid_reference, {"gridreference", "gridreference"}, 2},
    {PositionKind::grid_reference, {"nationalgridreference", "nationalgridreference"}, 2},
    {PositionKind::grid_reference, {"ngr", "ngr"}, 2},
    {PositionKind::grid_reference, {"osgr", "osgr"}, 2},
    {PositionKind::grid_reference, {"osref", "osref"}, 2},
}};

/// Words that leave a coordinate a coordinate, as in "Cell X Position"; "sigma x" is none.
constexpr std::array<std::string_view, 32> position_words{
    "coordinates", "coordinate", "coords", "coord", "position", "pos",       "centroid", "center",
    "centre",      "location",   "local",  "loc",   "cell",     "site",      "spot",     "point",
    "global",      "decimal",    "wgs84",  "osgb",  "bng",      "utm",       "os",       "map",
    "gps",         "fov",        "slide",  "world", "nucleus",  "areashape", "pixel",    "absolute"};
constexpr std::string_view unusual_words = " slide world nucleus areashape pixel absolute ";
constexpr std::string_view local_words = " local fov ";

/// A key taken apart into the name of an axis and the words about it.
struct AxisKey {
  std::string_view axis;
  std::string stem;  ///< Equal for the two of a pair.
  int penalty = 0;
};

template <class IsAxis>
std::optional<AxisKey> split_key(std::string_view key, IsAxis is_axis) {
  constexpr std::size_t longest_key = 48;
  if (key.size() > longest_key) return {};
  AxisKey split;
  const auto strip_word = [&](std::string_view word) {
    const bool leads = key.starts_with(word);
    if (!leads && !key.ends_with(word)) return false;
    key = key.substr(leads ? word.size() : 0, key.size() - word.size());
    (split.stem += word) += ' ';
    split.penalty = std::max(split.penalty, is_among(local_words, word)     ? 2 * unusual_rank
                                            : is_among(unusual_words, word) ? unusual_rank
                                                                            : 1);
    return true;
  };
  while (!is_axis(key)) {
    if (std::ranges::none_of(position_words, strip_word)) return {};
  }
  split.axis = key;
  return split;
}

/// A column that may be one coordinate.
struct AxisColumn {
  std::size_t column;
  std::string_view axis{};
  std::string stem{};
  std::string unit{};
  int rank = 0;
};

const AxisSpelling* spelling_of(PositionKind kind, std::size_t axis, std::string_view key) {
  const auto* found = std::ranges::find_if(axis_spellings, [&](const AxisSpelling& spelling) {
    return spelling.kind == kind && spelling.keys[axis] == key;
  });
  return found == axis_spellings.end() ? nullptr : found;
}

std::vector<AxisColumn> axis_columns(const std::vector<Heading>& headings, PositionKind kind,
                                     std::size_t axis) {
  constexpr std::size_t most = 8;
  std::vector<AxisColumn> found;
  for (std::size_t column = 0; column < headings.size() && found.size() < most; ++column) {
    if (const auto frame = kind == PositionKind::sky ? sky_frame(headings[column].key, axis) : std::nullopt) {
      constexpr int sky_rank = 6;
      // VizieR gives "_RAJ2000" beside "RAJ2000", and these pair off in their order.
      const auto before =
          std::ranges::count(headings.data(), &headings[column], headings[column].key, &Heading::key);
      found.push_back({column, "", *frame + std::to_string(before), "", sky_rank});
    }
    const auto split =
        split_key(headings[column].key, [&](auto key) { return spelling_of(kind, axis, key) != nullptr; });
    if (!split) continue;
    const AxisSpelling& spelling = *spelling_of(kind, axis, split->axis);
    found.push_back(
        {column, spelling.keys[1], split->stem, headings[column].unit, spelling.rank + split->penalty});
  }
  return found;
}

void add_pairs(PositionKind kind, const std::vector<AxisColumn>& xs, const std::vector<AxisColumn>& ys,
               std::vector<NamedPosition>& found) {
  const auto are_alike = [](const AxisColumn& a, const AxisColumn& b) {
    return a.axis == b.axis && a.stem == b.stem && a.unit == b.unit;
  };
  const auto has_partner = [&](const AxisColumn& one, const std::vector<AxisColumn>& others) {
    return std::ranges::any_of(others, [&](const AxisColumn& other) { return are_alike(one, other); });
  };
  for (const AxisColumn& x : xs) {
    for (const AxisColumn& y : ys) {
      const bool is_loose = !are_alike(x, y);
      if (is_loose && has_partner(x, ys) && has_partner(y, xs)) continue;
      if (kind == PositionKind::grid_reference && x.column != y.column) continue;
      found.push_back({{kind, x.column, y.column}, std::max(x.rank, y.rank), is_loose});
    }
  }
}

/// The columns whose heading is this one with the other axis in it: "global_y" for "global_x".
std::vector<std::size_t> partners_of(const Fields& header, std::size_t column, std::size_t axis) {
  const std::string heading = folded(header[column]);
  for (const AxisSpelling& spelling : axis_spellings) {
    const std::string_view own = spelling.keys[axis];
    if (spelling.kind == PositionKind::grid_reference || heading.size() > 200) continue;
    for (std::size_t at = heading.find(own); at != std::string::npos; at = heading.find(own, at + 1)) {
      std::vector<std::size_t> found =
          columns_named(header, std::string(heading).replace(at, own.size(), spelling.keys[1 - axis]));
      if (!found.empty()) return found;
    }
  }
  return {};
}

/// Two names between a comma stand for the sides of a box, unless a column is called so.
std::optional<std::size_t> box_side(const Fields& header, const std::string& given, std::size_t side) {
  const Fields names = split_list(given);
  if (names.size() != 2 || !columns_named(header, given).empty()) return {};
  const std::vector<std::size_t> found = columns_named(header, names[side]);
  return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

std::vector<NamedPosition> given_positions(const Fields& header, const std::vector<Heading>& headings,
                                           const PositionOptions& way, const ColumnOptions& options) {
  const std::array given{options.*way.given[0], options.*way.given[1]};
  const std::array sides{box_side(header, given[0], 0), box_side(header, given[1], 0),
                         box_side(header, given[0], 1), box_side(header, given[1], 1)};
  if (sides[0] && sides[1] && sides[2] && sides[3] && way.given[0] != way.given[1])
    return {{{way.kind, *sides[0], *sides[1], sides[2], sides[3]}}};
  std::array<std::vector<AxisColumn>, 2> axes;
  const auto take = [&](std::size_t axis, const std::vector<std::size_t>& columns) {
    for (std::size_t at = 0; at < std::min<std::size_t>(columns.size(), 2); ++at)
      axes[axis].push_back({columns[at]});
  };
  for (const std::size_t axis : {0, 1}) {
    if (!given[axis].empty()) take(axis, columns_named(header, given[axis]));
  }
  for (const std::size_t axis : {0, 1}) {
    if (!given[axis].empty() || axes[1 - axis].empty()) continue;
    take(axis, partners_of(header, axes[1 - axis].front().column, 1 - axis));
    if (axes[axis].empty()) axes[axis] = axis_columns(headings, way.kind, axis);
  }
  std::vector<NamedPosition> found;
  add_pairs(way.kind, axes[0], axes[1], found);
  return found;
}

const PositionOptions* named_way(const ColumnOptions& options, const PositionOptions* from) {
  const auto* found = std::find_if(from, position_options.end(), [&](const PositionOptions& way) {
    return !(options.*way.given[0]).empty() || !(options.*way.given[1]).empty();
  });
  return found == position_options.end() ? nullptr : found;
}

std::vector<Heading> parse_headings(const Fields& header) {
  std::vector<Heading> headings(header.size());
  std::ranges::transform(header, headings.begin(), parse_heading);
  return headings;
}

}  // namespace

void check_column_options(const ColumnOptions& options) {
  if (!options.z_error.empty() && options.z.empty()) throw InputError("--z-error-column needs --z-column");
  const PositionOptions* first = named_way(options, position_options.begin());
  if (first != nullptr && named_way(options, first + 1) != nullptr) {
    throw InputError(
        "positions are named in two ways; give only --x-column and --y-column, or --gridref-column, or "
        "--lon-column and --lat-column, or --ra-column and --dec-column, or --wkt-column");
  }
}

std::pair<const char*, const char*> options_naming(PositionKind kind) {
  const auto* way = std::ranges::find(position_options, kind, &PositionOptions::kind);
  if (way == position_options.end()) way = position_options.begin();
  return {way->names[0], way->names[1]};
}

std::optional<PositionKind> kind_named_in(const ColumnOptions& options) {
  const PositionOptions* way = named_way(options, position_options.begin());
  return way == nullptr ? std::nullopt : std::optional(way->kind);
}

std::vector<NamedPosition> positions_in(const Fields& header, const ColumnOptions& options) {
  const std::vector<Heading> headings = parse_headings(header);
  std::vector<NamedPosition> found;
  if (const PositionOptions* named = named_way(options, position_options.begin())) {
    found = given_positions(header, headings, *named, options);
  } else {
    for (const PositionOptions& way : position_options)
      add_pairs(way.kind, axis_columns(headings, way.kind, 0), axis_columns(headings, way.kind, 1), found);
  }
  std::ranges::stable_sort(found, {},
                           [](const NamedPosition& way) { return std::pair(way.rank, way.is_loose); });
  return found;
}

std::optional<PositionColumns> box_in(const Fields& header) {
  constexpr std::array<std::array<std::string_view, 4>, 9> boxes{
      {{"xmin", "ymin", "xmax", "ymax"},
       {"minx", "miny", "maxx", "maxy"},
       {"minimumx", "minimumy", "maximumx", "maximumy"},
       {"left", "top", "right", "bottom"},
       {"x0", "y0", "x1", "y1"},
       {"x1", "y1", "x2", "y2"},
       {"bx", "by", "width", "height"},
       {"left", "top", "width", "height"},
       {"x", "y", "width", "height"}}};
  Fields keys;
  for (const Heading& heading : parse_headings(header)) {
    std::string_view key = heading.key;
    for (const std::string_view prefix : {"areashape", "bounding", "bbox", "box"}) {
      if (key.starts_with(prefix)) key.remove_prefix(prefix.size());
    }
    keys.emplace_back(key);
  }
  for (const auto& names : boxes) {
    if (!std::ranges::all_of(names,
                             [&](std::string_view name) { return std::ranges::count(keys, name) == 1; }))
      continue;
    const auto column = [&](std::size_t side) -> std::size_t {
      return std::ranges::find(keys, names[side]) - keys.begin();
    };
    return PositionColumns{PositionKind::planar, column(0), column(1), column(2), column(3),
                           names[2] == "width"};
  }
  return {};
}

bool is_coordinate_key(std::string_view keys, std::string_view key) {
  return split_key(key, [&](std::string_view rest) { return is_among(keys, rest); }).has_value();
}

bool are_headed_degrees(const std::string& x, const std::string& y) {
  return !axis_columns({parse_heading(x)}, PositionKind::degrees, 0).empty() &&
         !axis_columns({parse_heading(y)}, PositionKind::degrees, 1).empty();
}

}  // namespace compclust

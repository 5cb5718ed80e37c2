#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/input_limits.hpp"
#include "input/points/sources.hpp"
#include "input/points/type_list.hpp"
#include "input/text/strings.hpp"
#include "storage/patterns/pattern_file.hpp"

namespace compclust {
namespace {

void refuse_table_options(const InputOptions& options) {
  const ColumnOptions& columns = options.columns;
  const bool names_columns =
      !(columns.x + columns.y + columns.gridref + columns.lon + columns.lat + columns.ra + columns.dec +
        options.layers.points + columns.type + columns.name + columns.merge + columns.z + columns.error +
        columns.z_error + columns.group + columns.id + columns.wkt + columns.ignored +
        options.format.column_names)
           .empty();
  const char* unfit = options.files.size() > 1       ? "other files"
                      : names_columns                ? "options that name columns"
                      : !options.type_map.empty()    ? "--type-map"
                      : !options.where.empty()       ? "--where"
                      : options.format.skip_rows > 0 ? "--skip-rows"
                      : options.merge_within > 0     ? "--merge-within"
                                                     : nullptr;
  if (unfit == nullptr) return;
  throw InputError(fmt::format(
      "an HDF5 pattern is read as it stands, and cannot be used with {}; give the points as a table", unfit));
}

void adopt_system(const PatternHeader& header, const InputOptions& options, Draft& draft) {
  PatternInfo& pattern = draft.pattern;
  const std::string unit = known_unit(options.unit).empty() ? options.unit : known_unit(options.unit);
  pattern.crs = header.crs.empty() ? options.crs : header.crs;
  pattern.unit = header.unit.empty() ? unit : header.unit;
  if ((!options.crs.empty() && options.crs != pattern.crs) || (!unit.empty() && unit != pattern.unit)) {
    throw InputError(
        fmt::format("{}: states its own unit or system; leave out --unit and --crs", draft.source));
  }
  const CrsFacts facts = pattern.crs.empty() ? CrsFacts{} : crs_facts(pattern.crs);
  if (facts.is_geographic || pattern.unit == "deg") {
    throw InputError(fmt::format("{}: an HDF5 pattern must be planar; project it, or give degrees as a table",
                                 draft.source));
  }
  if (pattern.unit.empty()) pattern.unit = facts.unit;
}

void read_share(const PatternReader& file, Draft& draft) {
  const auto boundary = [&](int rank) {
    return static_cast<PointNumber>(std::uint64_t{file.point_count()} * rank / draft.world.size());
  };
  const PointNumber first = boundary(draft.world.rank());
  std::vector<Point>& points = draft.slice.points;
  const PointNumber count = boundary(draft.world.rank() + 1) - first;
  points = file.points(first, count);
  draft.slice.first = first;
  draft.slice.measurements = file.measurements(first, count);
  check_measurements(draft);
  const auto far = std::ranges::find_if(
      points, [](const Point& at) { return std::max(std::abs(at.x), std::abs(at.y)) > limits::coordinate; });
  if (far == points.end()) return;
  throw InputError(fmt::format("{}: ({}, {}) is beyond the limit of ±{:g}; use a larger unit",
                               draft.where(first + (far - points.begin())), far->x, far->y,
                               limits::coordinate));
}

void keep_wanted_types(Draft& draft, const std::vector<std::string>& wanted) {
  TypeList list(wanted);
  std::vector<std::optional<std::size_t>> places;
  for (const std::string& type : draft.pattern.types) places.push_back(list.index_of(type));
  list.check_wanted();
  list.add_notes(draft.pattern.notes);
  drop_points(draft, [&](std::size_t row) { return !places[draft.slice.points[row].type]; });
  for (Point& point : draft.slice.points) point.type = static_cast<TypeIndex>(*places[point.type]);
  draft.pattern.types = list.names();
  recount(draft);
}

}  // namespace

Draft draft_from_pattern_file(const Communicator& world, const InputOptions& options, Reading& reading) {
  refuse_table_options(options);
  Draft draft;
  draft.world = world;
  draft.source = options.files.front();
  draft.pattern.files = options.files;
  draft.where = [source = draft.source, among = options.types.empty() ? "" : " of the chosen types"](
                    PointNumber number) { return fmt::format("{}: point {}{}", source, number + 1, among); };
  world.together([&] {
    const PatternReader file(draft.source);
    draft.pattern.types = file.header().types;
    draft.own_window = file.header().window;
    draft.pattern.groups = groups_named(file.header().groups);
    declare_measured(draft.pattern, file.header().measured);
    draft.pattern.z_unit = file.header().z_unit;
    draft.z_range = file.header().z_range;
    if (world.is_root()) adopt_system(file.header(), options, draft);
    read_share(file, draft);
    reading.files = fmt::format("{}: HDF5 pattern; {}\n", draft.source, count_of(file.point_count(), "row"));
  });
  keep_wanted_types(draft, options.types);
  for (std::size_t type = 0; type < draft.pattern.types.size(); ++type) {
    reading.types.push_back({draft.pattern.types[type], draft.pattern.type_counts[type]});
  }
  return draft;
}

}  // namespace compclust

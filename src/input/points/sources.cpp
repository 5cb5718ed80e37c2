#include "input/points/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <numeric>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "compclust/error.hpp"
#include "input/formats/point_tables.hpp"
#include "input/input_limits.hpp"
#include "input/points/common_system.hpp"
#include "input/points/measurement_units.hpp"
#include "input/points/merging.hpp"
#include "input/points/position_names.hpp"
#include "input/points/read_records.hpp"
#include "input/table/read_table.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

void refuse_repeated_files(const std::vector<std::string>& files) {
  std::unordered_map<std::string, std::size_t> seen;
  for (const std::string& file : files) {
    std::error_code unknown;
    const std::filesystem::path whole = std::filesystem::canonical(file, unknown);
    if (++seen[unknown ? file : whole.string()] > 1)
      throw InputError(fmt::format("{}: is given twice; name it once", file));
  }
}

Records read_records(const InputOptions& options) {
  refuse_repeated_files(options.files);
  const bool has_map = !options.type_map.empty();
  const Table spellings =
      has_map ? read_table(options.type_map, {}, {options.format.encoding, "", ""}) : Table();
  const TypeMap map = has_map ? TypeMap(spellings) : TypeMap();
  const HeaderTest is_header = [&](const Fields& row) { return names_positions(row, options.columns); };
  Records records = records_of(read_point_tables(options, is_header), map, options);
  records.notes.insert(records.notes.begin(), spellings.notes.begin(), spellings.notes.end());
  return records;
}

/// Runs `merge`, and books how many records of each type it took away.
template <class Merge>
void book_merging(const Records& records, std::vector<TypeStatisticsDelta>& deltas,
                  std::uint64_t TypeStatisticsDelta::*entry, Merge merge) {
  for (const Record& record : records.rows) ++(deltas[record.point.type].*entry);
  merge();
  for (const Record& record : records.rows) --(deltas[record.point.type].*entry);
}

std::vector<TypeStatisticsDelta> clean_records(Records& records, const InputOptions& options) {
  std::vector<TypeStatisticsDelta> deltas;
  for (const std::string& type : records.types) deltas.push_back({type});
  for (const Record& record : records.rows) {
    ++deltas[record.point.type].records;
    deltas[record.point.type].imprecise += record.is_imprecise;
  }
  if (!options.columns.merge.empty()) {
    book_merging(records, deltas, &TypeStatisticsDelta::merged_by_mark, [&] { merge_marked(records); });
  }
  if (options.merge_within > 0) {
    book_merging(records, deltas, &TypeStatisticsDelta::merged_by_distance,
                 [&] { merge_within(records, options.merge_within); });
  } else {
    note_repeats(records);
  }
  return deltas;
}

/// Ids often start again in each channel and each image, so only a repeat within both is ambiguous.
void refuse_repeated_ids(const Records& records) {
  const auto key = [&](std::uint32_t row) {
    const Point& point = records.rows[row].point;
    return std::tie(point.group, point.type, records.ids[row]);
  };
  std::vector<std::uint32_t> order(records.ids.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  const auto repeat = std::ranges::adjacent_find(order, {}, key);
  if (repeat == order.end()) return;
  const Record& first = records.rows[*repeat];
  throw InputError(fmt::format(
      "{}: the id {} is also that of {}, which has the same type, {}{}; give each point its own id, name {}"
      "the column with --name-column instead, or merge such records with --merge-column",
      records.where(records.rows[repeat[1]]), in_quotes(records.ids[*repeat]), records.where(first),
      in_quotes(records.types[first.point.type]), records.groups.empty() ? "" : ", and the same group",
      records.groups.empty() ? "separate images with --group-column, name " : ""));
}

void note_unmixed_groups(Records& records) {
  if (records.groups.empty() || records.types.size() < 2) return;
  std::vector<std::optional<TypeIndex>> first_types(records.groups.size());
  for (const Record& record : records.rows) {
    std::optional<TypeIndex>& first = first_types[record.point.group];
    if (first && first != record.point.type) return;
    first = record.point.type;
  }
  records.notes.emplace_back("No group holds two types, so no cluster can form; check --group-column.");
}

void check_pattern_lists(const Pattern& pattern) {
  for (const auto& [noun, size] :
       {std::pair("name", pattern.names.size()), std::pair("z value", pattern.z.size()),
        std::pair("error", pattern.errors.size()), std::pair("z error", pattern.z_errors.size())}) {
    if (size == 0 || size == pattern.points.size()) continue;
    throw InputError(fmt::format("the pattern has {} for {}; give one for each, or none",
                                 count_of(size, noun), count_of(pattern.points.size(), "point")));
  }
  if (pattern.z.empty() && !pattern.z_errors.empty()) throw InputError("the pattern has z errors, but no z");
  if (pattern.groups.size() > max_groups) {
    throw InputError(
        fmt::format("the pattern has {} groups; the limit is {}", pattern.groups.size(), max_groups));
  }
  for (const auto& [noun, names] : {std::pair("type", &pattern.types), std::pair("group", &pattern.groups)}) {
    std::unordered_set<std::string_view> seen;
    for (const std::string& name : *names) {
      if (!seen.insert(name).second)
        throw InputError(fmt::format("the pattern lists the {} {} twice", noun, in_quotes(name)));
    }
  }
}

std::vector<Measurement> measurements_in(const Pattern& pattern) {
  std::vector<Measurement> measurements;
  for (const auto& [values, member] :
       {std::pair(&pattern.z, &Measurement::z), std::pair(&pattern.errors, &Measurement::error),
        std::pair(&pattern.z_errors, &Measurement::z_error)}) {
    if (!values->empty()) measurements.resize(values->size());
    for (std::size_t row = 0; row < values->size(); ++row) measurements[row].*member = (*values)[row];
  }
  return measurements;
}

void check_pattern(const Pattern& pattern) {
  if (pattern.types.size() > max_types || pattern.points.size() >= std::numeric_limits<PointNumber>::max()) {
    throw InputError(fmt::format("the pattern has {} points of {} types; the limits are {} and {}",
                                 pattern.points.size(), pattern.types.size(),
                                 std::numeric_limits<PointNumber>::max() - 1, max_types));
  }
  check_pattern_lists(pattern);
  for (std::size_t row = 0; row < pattern.points.size(); ++row) {
    const Point& point = pattern.points[row];
    if (!(std::abs(point.x) <= limits::coordinate && std::abs(point.y) <= limits::coordinate)) {
      throw InputError(fmt::format("point {} is at ({}, {}); coordinates must be numbers within ±{:g}",
                                   row + 1, point.x, point.y, limits::coordinate));
    }
    if (point.type >= pattern.types.size()) {
      throw InputError(
          fmt::format("point {} has the type index {}, but the pattern names {}; indices start at 0", row + 1,
                      point.type, count_of(pattern.types.size(), "type")));
    }
    if (point.group > 0 && point.group >= pattern.groups.size()) {
      throw InputError(
          fmt::format("point {} has the group index {}, but the pattern names {}; indices start at 0",
                      row + 1, point.group, count_of(pattern.groups.size(), "group")));
    }
  }
}

}  // namespace

Draft draft_from_tables(const InputOptions& options, Reading& reading) {
  Records records = read_records(options);
  const CoordinateSystem system = move_to_common_system(records, options);
  convert_measurements(records, system.unit);
  if (options.merge_within > 0 && !records.z_unit.empty() && !system.unit.empty() &&
      records.z_unit != system.unit) {
    throw InputError(fmt::format(
        "--merge-within measures one distance, but z is in {} and x and y are in {}; give them in one unit",
        records.z_unit, system.unit));
  }
  reading.types = clean_records(records, options);
  refuse_repeated_ids(records);
  note_unmixed_groups(records);

  Draft draft;
  draft.pattern.crs = system.crs;
  draft.pattern.unit = system.unit;
  draft.pattern.types = std::move(records.types);
  draft.pattern.groups = groups_named(std::move(records.groups));
  draft.pattern.z_unit = records.z_unit;
  const ColumnOptions& columns = options.columns;
  declare_measured(draft.pattern, {!columns.z.empty(), !columns.error.empty(), !columns.z_error.empty()});
  for (std::string& note : records.notes) {
    if (std::ranges::count(draft.pattern.notes, note) == 0) draft.pattern.notes.push_back(std::move(note));
  }
  draft.pattern.warnings = std::move(records.warnings);
  for (const RecordFile& file : records.files) {
    reading.files += file.account;
    draft.pattern.files.push_back(file.source);
    draft.were_degrees = draft.were_degrees || file.is_degrees;
  }
  draft.source = listed(draft.pattern.files, 3);
  PointSlice& slice = draft.slice;
  slice.points.reserve(records.rows.size());
  slice.rows.origins.reserve(records.rows.size());
  for (Record& record : records.rows) {
    slice.points.push_back(record.point);
    slice.rows.origins.push_back({record.file, record.line});
    if (records.has_names) slice.rows.names.push_back(std::move(record.name));
  }
  slice.rows.ids = std::move(records.ids);
  slice.measurements = std::move(records.measurements);
  draft.where = [files = std::move(records.files), origins = slice.rows.origins](PointNumber number) {
    return files[origins[number].file].line_prefix + std::to_string(origins[number].line);
  };
  check_measurements(draft);
  recount(draft);
  return draft;
}

void check_measurements(const Draft& draft) {
  const std::vector<Measurement>& measurements = draft.slice.measurements;
  for (PointNumber row = 0; row < measurements.size(); ++row) {
    for (const MeasuredPart& part : all_measured_parts) {
      const double value = measurements[row].*part.value;
      const double least = part.value == &Measurement::z ? -limits::coordinate : 0;
      if (value >= least && value <= limits::coordinate) continue;
      throw InputError(fmt::format("{} has the {} {}; give a number from {:g} to {:g}",
                                   draft.where(draft.slice.first + row), part.name, value, least,
                                   limits::coordinate));
    }
  }
}

Draft draft_from_memory(Pattern pattern) {
  check_pattern(pattern);
  Draft draft;
  draft.source = "the pattern";
  draft.where = [](PointNumber number) { return fmt::format("point {}", number + 1); };
  draft.pattern.types = std::move(pattern.types);
  draft.pattern.groups = groups_named(std::move(pattern.groups));
  declare_measured(draft.pattern, {!pattern.z.empty(), !pattern.errors.empty(), !pattern.z_errors.empty()});
  draft.slice = {0, std::move(pattern.points), {std::move(pattern.names), {}, {}}, measurements_in(pattern)};
  check_measurements(draft);
  recount(draft);
  return draft;
}

}  // namespace compclust

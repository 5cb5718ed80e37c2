#include "input/points/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_set>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/points/common_system.hpp"
#include "input/points/merging.hpp"
#include "input/points/read_records.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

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

void check_pattern(const Pattern& pattern) {
  if (pattern.types.size() > max_types || pattern.points.size() >= std::numeric_limits<PointNumber>::max()) {
    throw InputError(fmt::format("the pattern has {} points of {} types; the limits are {} and {}",
                                 pattern.points.size(), pattern.types.size(),
                                 std::numeric_limits<PointNumber>::max() - 1, max_types));
  }
  if (!pattern.names.empty() && pattern.names.size() != pattern.points.size()) {
    throw InputError(fmt::format("the pattern has {} for {}; give one for each, or none",
                                 count_of(pattern.names.size(), "name"),
                                 count_of(pattern.points.size(), "point")));
  }
  std::unordered_set<std::string_view> seen;
  for (const std::string& type : pattern.types) {
    if (!seen.insert(type).second)
      throw InputError(fmt::format("the pattern lists the type {} twice", in_quotes(type)));
  }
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
  }
}

}  // namespace

Draft draft_from_tables(const InputOptions& options, Reading& reading) {
  Records records = read_records(options);
  const CoordinateSystem system = move_to_common_system(records, options);
  reading.types = clean_records(records, options);

  Draft draft;
  draft.pattern.crs = system.crs;
  draft.pattern.unit = system.unit;
  draft.pattern.types = std::move(records.types);
  for (std::string& note : records.notes) {
    if (std::ranges::count(draft.pattern.notes, note) == 0) draft.pattern.notes.push_back(std::move(note));
  }
  std::vector<std::string> sources;
  for (const RecordFile& file : records.files) {
    reading.files += file.account;
    sources.push_back(file.source);
    draft.were_degrees = draft.were_degrees || file.is_degrees;
  }
  draft.source = listed(sources, 3);
  draft.slice.points.reserve(records.rows.size());
  for (Record& record : records.rows) {
    draft.slice.points.push_back(record.point);
    if (records.has_names) draft.slice.rows.names.push_back(std::move(record.name));
  }
  draft.where = [kept = std::move(records)](PointNumber number) { return kept.where(kept.rows[number]); };
  recount(draft);
  return draft;
}

Draft draft_from_memory(Pattern pattern) {
  check_pattern(pattern);
  Draft draft;
  draft.source = "the pattern";
  draft.where = [](PointNumber number) { return fmt::format("point {}", number + 1); };
  draft.pattern.types = std::move(pattern.types);
  draft.slice = {0, std::move(pattern.points), {std::move(pattern.names), {}, {}}, {}};
  recount(draft);
  return draft;
}

}  // namespace compclust

#include "input/points/merging.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

using RecordSets = boost::disjoint_sets_with_storage<>;

Location place_of(const Record& record) { return {record.point.x, record.point.y}; }

Record merged_record(const std::vector<Record>& rows, const std::vector<std::size_t>& members) {
  constexpr std::size_t most_names = 3;
  Record merged = rows[members.front()];
  Location offset;
  std::vector<std::string_view> names{rows[members.front()].name};
  for (const std::size_t member : members) {
    const Record& record = rows[member];
    offset = {offset.x + (record.point.x - merged.point.x), offset.y + (record.point.y - merged.point.y)};
    if (record.name.empty() || names.size() == most_names || std::ranges::count(names, record.name) > 0)
      continue;
    names.emplace_back(record.name);
    merged.name += (merged.name.empty() ? "" : " / ") + record.name;
  }
  merged.point.x += offset.x / static_cast<double>(members.size());
  merged.point.y += offset.y / static_cast<double>(members.size());
  return merged;
}

double z_of(const Records& records, std::size_t row) {
  return records.measurements.empty() ? 0 : records.measurements[row].z;
}

Measurement merged_measurement(const std::vector<Measurement>& all, const std::vector<std::size_t>& members) {
  const Measurement& first = all[members.front()];
  if (members.size() == 1) return first;
  Measurement sums;
  for (const std::size_t member : members) {
    sums.z += all[member].z - first.z;
    sums.error += all[member].error * all[member].error;
    sums.z_error += all[member].z_error * all[member].z_error;
  }
  const auto count = static_cast<double>(members.size());
  return {first.z + sums.z / count, std::sqrt(sums.error / count), std::sqrt(sums.z_error / count)};
}

void merge_sets(Records& records, RecordSets& sets, std::string_view reason) {
  std::vector<Record>& rows = records.rows;
  std::vector<std::vector<std::size_t>> members(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) members[sets.find_set(row)].push_back(row);
  std::vector<Record> kept;
  std::vector<Measurement> measurements;
  std::vector<std::string> ids;
  std::size_t merged = 0;
  double farthest = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::vector<std::size_t>& set = members[sets.find_set(row)];
    if (set.front() != row) continue;
    const Point mean = kept.emplace_back(merged_record(rows, set)).point;
    if (!records.measurements.empty()) measurements.push_back(merged_measurement(records.measurements, set));
    if (!records.ids.empty()) ids.push_back(std::move(records.ids[row]));
    merged += set.size() > 1;
    for (const std::size_t member : set) {
      farthest = std::max(farthest, std::hypot(rows[member].point.x - mean.x, rows[member].point.y - mean.y));
    }
  }
  if (merged > 0) {
    records.notes.push_back(fmt::format("{} records {} were merged into {}, none moving more than {:.3g}.",
                                        rows.size() - kept.size() + merged, reason, count_of(merged, "point"),
                                        farthest));
  }
  rows = std::move(kept);
  records.measurements = std::move(measurements);
  records.ids = std::move(ids);
}

using MergeCellKey = std::tuple<TypeIndex, GroupIndex, std::int64_t, std::int64_t, std::int64_t>;

/// Records of one type and group in a cube so small that all of them are within reach of each other.
struct MergeCell {
  MergeCellKey key;  ///< The type, group, column, layer and row.
  std::vector<std::size_t> rows;
  Box extent = no_extent;
};

/// The cells that hold a record, in the order of their keys.
std::vector<MergeCell> merge_cells(const Records& records, const Box& extent, double side) {
  const std::vector<Record>& rows = records.rows;
  std::vector<std::pair<MergeCellKey, std::size_t>> keyed;
  keyed.reserve(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Point& point = rows[row].point;
    const double layer = std::floor((z_of(records, row) - z_of(records, 0)) / side);
    keyed.emplace_back(MergeCellKey(point.type, point.group, (point.x - extent.x0) / side, layer,
                                    (point.y - extent.y0) / side),
                       row);
  }
  std::ranges::sort(keyed);
  std::vector<MergeCell> cells;
  for (const auto& [key, row] : keyed) {
    if (cells.empty() || cells.back().key != key) cells.push_back({key, {}});
    cells.back().rows.push_back(row);
    extend(cells.back().extent, place_of(rows[row]));
  }
  return cells;
}

bool is_within_reach(Location at, const Box& box, double reach) {
  return std::hypot(at.x - std::clamp(at.x, box.x0, box.x1), at.y - std::clamp(at.y, box.y0, box.y1)) < reach;
}

bool cells_touch(const Records& records, const MergeCell& a, const MergeCell& b, double reach) {
  return std::ranges::any_of(a.rows, [&](std::size_t first) {
    const Location from = place_of(records.rows[first]);
    return is_within_reach(from, b.extent, reach) && std::ranges::any_of(b.rows, [&](std::size_t second) {
             const Location to = place_of(records.rows[second]);
             return std::hypot(to.x - from.x, to.y - from.y, z_of(records, second) - z_of(records, first)) <
                    reach;
           });
  });
}

/// Joins each cell with those that it touches, `east` columns and `up` layers away.
void join_cells(const Records& records, const std::vector<MergeCell>& cells, std::int64_t east,
                std::int64_t up, double reach, RecordSets& sets) {
  auto first = cells.begin();
  for (const MergeCell& cell : cells) {
    const auto [type, group, column, layer, row] = cell.key;
    const MergeCellKey from(type, group, column + east, layer + up, row - 2);
    const MergeCellKey to(type, group, column + east, layer + up, row + 2);
    while (first != cells.end() && first->key < from) ++first;
    for (auto other = first; other != cells.end() && other->key <= to; ++other) {
      const std::size_t a = sets.find_set(cell.rows.front());
      const std::size_t b = sets.find_set(other->rows.front());
      if (a != b && cells_touch(records, cell, *other, reach)) sets.link(a, b);
    }
  }
}

}  // namespace

void merge_marked(Records& records) {
  RecordSets sets(records.rows.size());
  std::map<std::tuple<TypeIndex, GroupIndex, std::uint32_t>, std::size_t> firsts;
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    const Record& record = records.rows[row];
    if (record.mark == 0) continue;
    const std::tuple key(record.point.type, record.point.group, record.mark);
    sets.union_set(firsts.try_emplace(key, row).first->second, row);
  }
  merge_sets(records, sets, "of one type and one mark");
}

void merge_within(Records& records, double distance) {
  Box extent = no_extent;
  double depth = 0;
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    extend(extent, place_of(records.rows[row]));
    depth = std::max(depth, std::abs(z_of(records, row) - z_of(records, 0)));
  }
  // Points on a grid can be exactly `distance` apart; rounding, and so the unit, must not decide their case.
  const double reach = std::max(distance * (1 - 1e-9), std::max(longer_side(extent), depth) * 1e-14);
  const std::vector<MergeCell> cells = merge_cells(records, extent, reach / (depth > 0 ? 1.75 : 1.5));
  RecordSets sets(records.rows.size());
  for (const MergeCell& cell : cells) {
    for (const std::size_t row : cell.rows) sets.union_set(cell.rows.front(), row);
  }
  const std::int64_t layers = depth > 0 ? 2 : 0;
  for (std::int64_t east = 0; east <= 2; ++east) {
    for (std::int64_t up = -layers; up <= layers; ++up) join_cells(records, cells, east, up, reach, sets);
  }
  merge_sets(records, sets, fmt::format("of one type less than {} apart", distance));
}

void note_repeats(Records& records) {
  std::vector<std::tuple<double, double, double, GroupIndex, TypeIndex>> places;
  places.reserve(records.rows.size());
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    const Point& point = records.rows[row].point;
    places.emplace_back(point.x, point.y, z_of(records, row), point.group, point.type);
  }
  std::ranges::sort(places);
  const std::size_t repeats = places.end() - std::unique(places.begin(), places.end());
  if (repeats == 0) return;
  records.notes.push_back(
      fmt::format("Kept as they are: {} with the type and the position of another; "
                  "--merge-within merges such records.",
                  count_of(repeats, "point")));
}

}  // namespace compclust

#include "input/points/merging.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

using RecordGroups = boost::disjoint_sets_with_storage<>;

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

void merge_groups(Records& records, RecordGroups& groups, std::string_view reason) {
  std::vector<Record>& rows = records.rows;
  std::vector<std::vector<std::size_t>> members(rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) members[groups.find_set(row)].push_back(row);
  std::vector<Record> kept;
  std::size_t merged = 0;
  double farthest = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const std::vector<std::size_t>& group = members[groups.find_set(row)];
    if (group.front() != row) continue;
    const Point mean = kept.emplace_back(merged_record(rows, group)).point;
    merged += group.size() > 1;
    for (const std::size_t member : group) {
      farthest = std::max(farthest, std::hypot(rows[member].point.x - mean.x, rows[member].point.y - mean.y));
    }
  }
  if (merged > 0) {
    records.notes.push_back(fmt::format("{} records {} were merged into {}, none moving more than {:.3g}.",
                                        rows.size() - kept.size() + merged, reason, count_of(merged, "point"),
                                        farthest));
  }
  rows = std::move(kept);
}

using MergeCellKey = std::tuple<TypeIndex, std::int64_t, std::int64_t>;

/// Records of one type in a square so small that all of them are within reach of each other.
struct MergeCell {
  MergeCellKey key;  ///< The type, column and row.
  std::vector<std::size_t> rows;
  Box extent = no_extent;
};

/// The cells that hold a record, in the order of their keys.
std::vector<MergeCell> merge_cells(const std::vector<Record>& rows, const Box& extent, double side) {
  std::vector<std::pair<MergeCellKey, std::size_t>> keyed;
  keyed.reserve(rows.size());
  for (const Record& record : rows) {
    const Point& point = record.point;
    keyed.emplace_back(MergeCellKey(point.type, (point.x - extent.x0) / side, (point.y - extent.y0) / side),
                       keyed.size());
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

bool cells_touch(const std::vector<Record>& rows, const MergeCell& a, const MergeCell& b, double reach) {
  return std::ranges::any_of(a.rows, [&](std::size_t first) {
    const Location from = place_of(rows[first]);
    return is_within_reach(from, b.extent, reach) && std::ranges::any_of(b.rows, [&](std::size_t second) {
             return std::hypot(rows[second].point.x - from.x, rows[second].point.y - from.y) < reach;
           });
  });
}

}  // namespace

void merge_marked(Records& records) {
  RecordGroups groups(records.rows.size());
  std::map<std::pair<TypeIndex, std::uint32_t>, std::size_t> firsts;
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    const Record& record = records.rows[row];
    if (record.mark != 0)
      groups.union_set(firsts.try_emplace({record.point.type, record.mark}, row).first->second, row);
  }
  merge_groups(records, groups, "of one type and one mark");
}

void merge_within(Records& records, double distance) {
  const std::vector<Record>& rows = records.rows;
  Box extent = no_extent;
  for (const Record& record : rows) extend(extent, place_of(record));
  // Points on a grid can be exactly `distance` apart; rounding, and so the unit, must not decide their case.
  const double reach = std::max(distance * (1 - 1e-9), longer_side(extent) * 1e-14);
  const std::vector<MergeCell> cells = merge_cells(rows, extent, reach / 1.5);
  RecordGroups groups(rows.size());
  for (const MergeCell& cell : cells) {
    for (const std::size_t row : cell.rows) groups.union_set(cell.rows.front(), row);
  }
  for (std::int64_t east = 0; east <= 2; ++east) {
    auto first = cells.begin();
    for (const MergeCell& cell : cells) {
      const auto [type, column, row] = cell.key;
      while (first != cells.end() && first->key < MergeCellKey(type, column + east, row - 2)) ++first;
      for (auto other = first;
           other != cells.end() && other->key <= MergeCellKey(type, column + east, row + 2); ++other) {
        const std::size_t a = groups.find_set(cell.rows.front());
        const std::size_t b = groups.find_set(other->rows.front());
        if (a != b && cells_touch(rows, cell, *other, reach)) groups.link(a, b);
      }
    }
  }
  merge_groups(records, groups, fmt::format("of one type less than {} apart", distance));
}

void note_repeats(Records& records) {
  std::vector<std::tuple<double, double, TypeIndex>> places;
  places.reserve(records.rows.size());
  for (const Record& record : records.rows)
    places.emplace_back(record.point.x, record.point.y, record.point.type);
  std::ranges::sort(places);
  const std::size_t repeats = places.end() - std::unique(places.begin(), places.end());
  if (repeats == 0) return;
  records.notes.push_back(
      fmt::format("Kept as they are: {} with the type and the position of another; "
                  "--merge-within merges such records.",
                  count_of(repeats, "point")));
}

}  // namespace compclust

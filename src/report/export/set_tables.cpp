#include "report/export/set_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "compclust/error.hpp"
#include "report/runs/places.hpp"
#include "report/runs/sets.hpp"

namespace compclust {
namespace {

std::vector<std::string> with_set_columns(std::vector<std::string> columns, const PatternInfo& pattern) {
  columns.insert(columns.end(), {"set", "size", "clusters", "low", "high"});
  for (const std::string& type : pattern.types) columns.push_back("share[" + type + ']');
  return columns;
}

/// `cells` are those before the set's own. A type that is not in the set has an empty share.
void write_set_row(const SetCount& set, const PatternInfo& pattern, std::vector<Cell> cells,
                   const std::function<std::uint64_t(TypeIndex)>& points_of, TableWriter& table) {
  std::vector<std::string_view> members(set.types.size());
  std::ranges::transform(set.types, members.begin(),
                         [&](TypeIndex type) -> std::string_view { return pattern.types[type]; });
  std::ranges::sort(members);
  std::string name;
  for (const std::string_view member : members) name.append(name.empty() ? "" : "+").append(member);
  cells.insert(cells.end(),
               {name, std::uint64_t{set.types.size()}, set.clusters, set.interval.low, set.interval.high});
  const std::size_t first_share = cells.size();
  cells.resize(first_share + pattern.types.size(), std::string_view());
  for (const TypeIndex type : set.types)
    cells[first_share + type] = set.clusters / static_cast<double>(points_of(type));
  table.row(cells, {});
}

}  // namespace

std::vector<std::string> write_sets(const RunSet& runs, TableWriter& table) {
  const PatternInfo& pattern = runs.pattern();
  const PatternSets found = sets_in(runs);
  table.begin(with_set_columns({}, pattern));
  const auto points_of = [&](TypeIndex type) { return pattern.type_counts[type]; };
  for (const SetCount& set : found.sets) write_set_row(set, pattern, {}, points_of, table);
  return set_warnings(found.evidence);
}

std::vector<std::string> write_groups(const RunSet& runs, TableWriter& table) {
  const PatternInfo& pattern = runs.pattern();
  if (pattern.groups.empty()) {
    throw InputError(fmt::format("{} has no groups; export the table sets, or fit with --group-column",
                                 runs.files().front().path().string()));
  }
  const auto key = [&](std::uint64_t group, TypeIndex type) { return group * pattern.types.size() + type; };
  std::unordered_map<std::uint64_t, std::uint32_t> points;
  for_each_place(runs, [&](const Place& place) { ++points[key(place.point.group, place.point.type)]; });
  table.begin(with_set_columns({"group"}, pattern));
  return set_warnings(for_each_groups_sets(runs, [&](GroupIndex group, const std::vector<SetCount>& sets) {
    const auto points_of = [&](TypeIndex type) { return points[key(group, type)]; };
    for (const SetCount& set : sets)
      write_set_row(set, pattern, {pattern.groups[group].name}, points_of, table);
  }));
}

}  // namespace compclust

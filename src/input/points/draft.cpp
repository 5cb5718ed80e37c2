#include "input/points/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"
#include "spatial/packed_regions.hpp"

namespace compclust {
namespace {

void recount_groups(Draft& draft) {
  std::vector<Group>& groups = draft.pattern.groups;
  if (groups.empty()) return;
  std::vector<std::int64_t> counts(groups.size());
  for (const Point& point : draft.slice.points) ++counts[point.group];
  draft.world.sum(counts);
  for (std::size_t group = 0; group < groups.size(); ++group)
    groups[group].point_count = static_cast<PointNumber>(counts[group]);
}

/// A column that is empty stays so.
template <class Value>
void erase_rows(std::vector<Value>& column, const std::vector<bool>& is_erased) {
  std::size_t kept = 0;
  for (std::size_t row = 0; row < column.size(); ++row) {
    if (!is_erased[row]) std::swap(column[kept++], column[row]);
  }
  column.resize(kept);
}

}  // namespace

std::vector<Group> groups_named(std::vector<std::string> names) {
  std::vector<Group> groups(names.size(), Group());
  for (std::size_t group = 0; group < names.size(); ++group) groups[group].name = std::move(names[group]);
  return groups;
}

void declare_measured(PatternInfo& pattern, MeasuredParts parts) {
  if (parts.z) pattern.z_density.emplace();
  pattern.has_errors = parts.error;
  pattern.has_z_errors = parts.z_error;
}

void recount(Draft& draft) {
  const Communicator& world = draft.world;
  std::vector<std::int64_t> counts(draft.pattern.types.size());
  for (const Point& point : draft.slice.points) ++counts[point.type];
  world.sum(counts);
  draft.pattern.type_counts.assign(counts.begin(), counts.end());
  const auto sizes = world.all_gather(std::vector{static_cast<PointNumber>(draft.slice.points.size())});
  draft.slice.first = std::accumulate(sizes.begin(), sizes.begin() + world.rank(), PointNumber{0});
  draft.pattern.point_count = std::accumulate(sizes.begin(), sizes.end(), PointNumber{0});
  recount_groups(draft);
}

void drop_points(Draft& draft, const std::function<bool(std::size_t)>& is_dropped) {
  PointSlice& slice = draft.slice;
  std::vector<bool> is_erased(slice.points.size());
  for (std::size_t row = 0; row < is_erased.size(); ++row) is_erased[row] = is_dropped(row);
  erase_rows(slice.points, is_erased);
  erase_rows(slice.measurements, is_erased);
  erase_rows(slice.rows.names, is_erased);
  erase_rows(slice.rows.ids, is_erased);
  erase_rows(slice.rows.origins, is_erased);
  recount(draft);
}

void drop_empty_groups(Draft& draft) {
  std::vector<Group>& groups = draft.pattern.groups;
  std::vector<std::string> empty;
  std::vector<GroupIndex> places;
  for (const Group& group : groups) {
    places.push_back(static_cast<GroupIndex>(places.size() - empty.size()));
    if (group.point_count == 0) empty.push_back(group.name);
  }
  if (empty.empty()) return;
  draft.pattern.notes.push_back(
      fmt::format("Groups without a point were left out: {}.", listed_in_quotes(empty, 5)));
  std::erase_if(groups, [](const Group& group) { return group.point_count == 0; });
  for (Point& point : draft.slice.points) point.group = places[point.group];
}

void require_two_types(Draft& draft) {
  PatternInfo& pattern = draft.pattern;
  std::vector<std::string> kept;
  std::vector<std::string> empty;
  std::vector<TypeIndex> places;
  for (std::size_t type = 0; type < pattern.types.size(); ++type) {
    places.push_back(static_cast<TypeIndex>(kept.size()));
    (pattern.type_counts[type] > 0 ? kept : empty).push_back(pattern.types[type]);
  }
  draft.world.on_root([&] {
    if (kept.size() >= 2) return;
    std::string message =
        kept.empty() ? fmt::format("{}: no point is left to analyse", draft.source)
                     : fmt::format(
                           "{}: all points are of the single type {}, and at least two types are needed; "
                           "check --type-column, or give one file for each type",
                           draft.source, in_quotes(kept.front()));
    for (const std::string& note : pattern.notes) message += "\nnote: " + note;
    throw InputError(message);
  });
  if (empty.empty()) return;
  pattern.notes.push_back(fmt::format("Types without a point were left out: {}.", listed_in_quotes(empty)));
  pattern.types = std::move(kept);
  for (Point& point : draft.slice.points) point.type = places[point.type];
  recount(draft);
}

PointsSeen points_seen(const Draft& draft) {
  constexpr PointNumber sample_size = 1000;
  const PointNumber stride = draft.pattern.point_count / sample_size + 1;
  PointsSeen seen{.system = {draft.pattern.crs, draft.pattern.unit},
                  .were_degrees = draft.were_degrees,
                  .extent = no_extent,
                  .sample = {}};
  PointNumber number = draft.slice.first;
  for (const Point& point : draft.slice.points) {
    extend(seen.extent, {point.x, point.y});
    if (number++ % stride == 0) seen.sample.push_back({point.x, point.y});
  }
  const Communicator& world = draft.world;
  // Adding zero turns -0 into 0, which a reduction would pick between by the order of the ranks.
  seen.extent = {world.min(seen.extent.x0) + 0.0, world.min(seen.extent.y0) + 0.0,
                 world.max(seen.extent.x1) + 0.0, world.max(seen.extent.y1) + 0.0};
  seen.sample = world.gather(seen.sample);
  return seen;
}

std::pair<double, double> range_of(const Communicator& world, const std::vector<Measurement>& measurements,
                                   double Measurement::*member) {
  double least = std::numeric_limits<double>::infinity();
  double largest = -least;
  for (const Measurement& measurement : measurements) {
    least = std::min(least, measurement.*member);
    largest = std::max(largest, measurement.*member);
  }
  return {world.min(least) + 0.0, world.max(largest) + 0.0};
}

void broadcast(const Communicator& world, Window& window) {
  if (world.size() == 1) return;
  PackedWindows packed;
  packed.add(window);
  for_each_ring_column(packed, [&](const char*, const char*, auto& column) { world.broadcast(column); });
  world.broadcast(packed.rings);
  if (!world.is_root()) window = packed.unpack().front();
}

void broadcast(const Communicator& world, std::vector<Group>& groups) {
  if (world.size() == 1) return;
  PackedGroups packed = world.is_root() ? PackedGroups(groups) : PackedGroups();
  world.broadcast(packed.names);
  for_each_group_column(packed, [&](const char*, const char*, auto& column) { world.broadcast(column); });
  if (!world.is_root()) groups = packed.unpack();
}

void broadcast(const Communicator& world, Raster& raster) {
  world.broadcast(raster.corner);
  world.broadcast(raster.pixel);
  world.broadcast(raster.columns);
  world.broadcast(raster.rows);
  world.broadcast(raster.values);
}

}  // namespace compclust

#include "input/points/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {

void recount(Draft& draft) {
  const Communicator& world = draft.world;
  std::vector<std::int64_t> counts(draft.pattern.types.size());
  for (const Point& point : draft.slice.points) ++counts[point.type];
  world.sum(counts);
  draft.pattern.type_counts.assign(counts.begin(), counts.end());
  const auto sizes = world.all_gather(std::vector{static_cast<PointNumber>(draft.slice.points.size())});
  draft.slice.first = std::accumulate(sizes.begin(), sizes.begin() + world.rank(), PointNumber{0});
  draft.pattern.point_count = std::accumulate(sizes.begin(), sizes.end(), PointNumber{0});
}

void drop_points(Draft& draft, const std::function<bool(const Point&)>& is_dropped) {
  std::vector<Point>& points = draft.slice.points;
  std::vector<std::string>& names = draft.slice.rows.names;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (is_dropped(points[row])) continue;
    if (!names.empty()) std::swap(names[kept], names[row]);
    points[kept++] = points[row];
  }
  points.resize(kept);
  if (!names.empty()) names.resize(kept);
  recount(draft);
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

void broadcast(const Communicator& world, Window& window) {
  if (world.size() == 1) return;
  std::vector<std::size_t> sizes;  // For each polygon its number of holes, and then its rings' lengths.
  std::vector<Location> corners;
  const auto pack = [&](const Ring& ring) {
    sizes.push_back(ring.size());
    corners.insert(corners.end(), ring.begin(), ring.end());
  };
  for (const Polygon& polygon : window.polygons()) {
    sizes.push_back(polygon.holes.size());
    pack(polygon.outer);
    std::ranges::for_each(polygon.holes, pack);
  }
  world.broadcast(sizes);
  world.broadcast(corners);
  if (world.is_root()) return;
  std::vector<Polygon> polygons;
  auto size = sizes.begin();
  auto corner = corners.begin();
  const auto unpack = [&](Ring& ring) {
    const auto end = corner + static_cast<std::ptrdiff_t>(*size++);
    ring.assign(corner, end);
    corner = end;
  };
  while (size != sizes.end()) {
    Polygon& polygon = polygons.emplace_back();
    polygon.holes.resize(*size++);
    unpack(polygon.outer);
    std::ranges::for_each(polygon.holes, unpack);
  }
  window = Window(polygons);
}

void broadcast(const Communicator& world, Raster& raster) {
  world.broadcast(raster.corner);
  world.broadcast(raster.pixel);
  world.broadcast(raster.columns);
  world.broadcast(raster.rows);
  world.broadcast(raster.values);
}

}  // namespace compclust

#include "spatial/packed_regions.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace compclust {

void PackedWindows::add(const Window& window) {
  const std::size_t before = vertices.size();
  const auto add_ring = [&](const Ring& ring, bool hole) {
    for (const Location& vertex : ring) {
      x.push_back(vertex.x);
      y.push_back(vertex.y);
    }
    vertices.push_back(ring.size());
    is_hole.push_back(hole ? 1 : 0);
  };
  for (const Polygon& polygon : window.polygons()) {
    add_ring(polygon.outer, false);
    for (const Ring& hole : polygon.holes) add_ring(hole, true);
  }
  rings.push_back(vertices.size() - before);
}

bool PackedWindows::is_sound() const {
  if (x.size() != y.size() || vertices.size() != is_hole.size()) return false;
  std::size_t ring = 0;
  for (const std::uint32_t count : rings) {
    if (count == 0 || ring + count > vertices.size() || is_hole[ring] != 0) return false;
    ring += count;
  }
  return std::accumulate(vertices.begin(), vertices.end(), std::size_t{0}) <= x.size();
}

std::vector<Window> PackedWindows::unpack() const {
  std::vector<Window> windows;
  windows.reserve(rings.size());
  std::size_t index = 0;
  std::size_t next = 0;
  for (const std::uint32_t count : rings) {
    std::vector<Polygon> polygons;
    for (const std::size_t end = index + count; index < end; ++index) {
      Ring& ring = is_hole[index] != 0 ? polygons.back().holes.emplace_back() : polygons.emplace_back().outer;
      for (; ring.size() < vertices[index]; ++next) ring.push_back({x[next], y[next]});
    }
    windows.emplace_back(polygons);
  }
  return windows;
}

PackedGroups::PackedGroups(const std::vector<Group>& groups) {
  // Copies of a window share their polygons.
  std::unordered_map<const std::vector<Polygon>*, std::uint32_t> numbers;
  for (const Group& group : groups) {
    names.push_back(group.name);
    point_counts.push_back(group.point_count);
    const auto [entry, is_new] = numbers.try_emplace(&group.window.polygons(), numbers.size() + 1);
    if (is_new) windows.add(group.window);
    window_numbers.push_back(entry->second);
    const Raster& raster = group.density.raster;
    constants.push_back(group.density.constant);
    corners_x.push_back(raster.corner.x);
    corners_y.push_back(raster.corner.y);
    pixels.push_back(raster.pixel);
    columns.push_back(raster.columns);
    rows.push_back(raster.rows);
    values.insert(values.end(), raster.values.begin(), raster.values.end());
  }
}

bool PackedGroups::is_sound() const {
  bool lengths_agree = true;
  for_each_group_column(*this, [&](const char* /*name*/, const std::string& axis, const auto& column) {
    lengths_agree = lengths_agree && (axis != "group" || column.size() == names.size());
  });
  if (!lengths_agree || !windows.is_sound()) return false;
  std::size_t left = values.size();
  for (std::size_t group = 0; group < names.size(); ++group) {
    if (window_numbers[group] == 0 || window_numbers[group] > windows.rings.size()) return false;
    if (columns[group] == 0 && rows[group] == 0) continue;
    const std::size_t size = static_cast<std::size_t>(columns[group]) * rows[group];
    if (std::min(columns[group], rows[group]) < 2 || size > left) return false;
    left -= size;
  }
  return left == 0;
}

std::vector<Group> PackedGroups::unpack() const {
  const std::vector<Window> distinct = windows.unpack();
  std::vector<Group> groups;
  groups.reserve(names.size());
  const double* next = values.data();
  for (std::size_t at = 0; at < names.size(); ++at) {
    const double* end = next + static_cast<std::size_t>(columns[at]) * rows[at];
    Raster raster{{corners_x[at], corners_y[at]}, pixels[at], columns[at], rows[at], {next, end}};
    groups.push_back(
        {names[at], point_counts[at], distinct[window_numbers[at] - 1], {constants[at], std::move(raster)}});
    next = end;
  }
  return groups;
}

}  // namespace compclust

#include "report/page/map_ground.hpp"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <span>
#include <vector>

namespace compclust {
namespace {

/// Leaves out each vertex within `tolerance` of the one before, and rings that then have no area.
std::vector<std::vector<std::uint32_t>> thinned_rings(const Window& window, const MapGrid& grid,
                                                      double tolerance) {
  std::vector<std::vector<std::uint32_t>> rings;
  const auto add = [&](const Ring& ring) {
    std::vector<std::uint32_t> steps;
    Location last;
    for (const Location vertex : ring) {
      if (!steps.empty() && std::hypot(vertex.x - last.x, vertex.y - last.y) < tolerance) continue;
      steps.insert(steps.end(), {grid.east(vertex.x), grid.north(vertex.y)});
      last = vertex;
    }
    if (steps.size() >= 6) rings.push_back(std::move(steps));
  };
  for (const Polygon& polygon : window.polygons()) {
    add(polygon.outer);
    std::ranges::for_each(polygon.holes, add);
  }
  return rings;
}

}  // namespace

std::string PackedBytes::base64() const {
  namespace iterators = boost::archive::iterators;
  using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  return {Encoder(bytes_.data()), Encoder(bytes_.data() + bytes_.size())};
}

ResultJson window_data(const Window& window, const MapGrid& grid, std::size_t most_vertices) {
  for (double tolerance = grid.step;; tolerance *= 2) {
    const auto rings = thinned_rings(window, grid, tolerance);
    std::size_t vertices = 0;
    for (const auto& ring : rings) vertices += ring.size() / 2;
    if (vertices <= most_vertices) return rings;
  }
}

ResultJson density_data(const Window& window, const Density& density, double longer_side) {
  if (density.is_uniform()) return nullptr;
  const Box box = window.bounds();
  const double pixel = std::max(box.width(), box.height()) / longer_side;
  const int columns = std::max(1, static_cast<int>(box.width() / pixel));
  const int rows = std::max(1, static_cast<int>(box.height() / pixel));
  std::vector<double> values;
  double highest = 0;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const Location at{box.x0 + (column + 0.5) * box.width() / columns,
                        box.y1 - (row + 0.5) * box.height() / rows};
      values.push_back(density(at.x, at.y));
      if (window.contains(at)) highest = std::max(highest, values.back());
    }
  }
  if (!(highest > 0)) return nullptr;
  PackedBytes shades;
  for (const double value : values) shades.add(std::lround(255 * std::min(1.0, value / highest)), 1);
  return {{"columns", columns},
          {"rows", rows},
          {"highest", highest * window.area()},
          {"shades", shades.base64()}};
}

ResultJson groups_data(const PatternInfo& pattern, const MapGrid& grid, std::size_t groups,
                       std::size_t bytes) {
  const auto wanted = std::span(pattern.groups).first(groups);
  // Outlines and densities each get about a quarter of the bytes, and grow coarser as more groups share them.
  const auto bytes_each = [&](auto has_one) {
    return bytes / 4 / (1 + std::ranges::count_if(wanted, has_one));
  };
  const std::size_t vertices = std::clamp<std::size_t>(
      bytes_each([](const Group& group) { return !group.window.is_rectangle(); }) / 18, 24, 20'000);
  const double side =
      std::clamp(std::sqrt(0.75 * bytes_each([](const Group& group) { return !group.density.is_uniform(); })),
                 12.0, 320.0);

  ResultJson names = ResultJson::array();
  ResultJson details = ResultJson::array();
  PackedBytes boxes;
  for (std::size_t used = 0; names.size() < groups && used < bytes;) {
    const Group& group = wanted[names.size()];
    if (!group.window.is_rectangle() || !group.density.is_uniform()) {
      details.push_back(
          {{"group", names.size()},
           {"window", group.window.is_rectangle() ? ResultJson() : window_data(group.window, grid, vertices)},
           {"density", density_data(group.window, group.density, side)}});
      used += json_text(details.back()).size();
    }
    const Box box = group.window.bounds();
    for (const std::uint32_t edge :
         {grid.east(box.x0), grid.north(box.y0), grid.east(box.x1), grid.north(box.y1)})
      boxes.add(edge, 3);
    names.push_back(group.name);
    used += script_safe_json(names.back()).size() + 17;
  }
  return {
      {"total", pattern.groups.size()}, {"names", names}, {"boxes", boxes.base64()}, {"details", details}};
}

}  // namespace compclust

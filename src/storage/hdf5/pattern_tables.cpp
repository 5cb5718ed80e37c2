#include "storage/hdf5/pattern_tables.hpp"

#include <fmt/core.h>

#include <cmath>

#include "compclust/error.hpp"

namespace compclust::hdf5 {

void create_points(Writer& file, const Axis& points) {
  file.create<double>("observed_data/x", {points});
  file.create<double>("observed_data/y", {points});
  file.create<TypeIndex>("observed_data/type", {points});
}

void append_points(Writer& file, std::span<const Point> points) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::vector<TypeIndex> type(points.size());
  for (std::size_t row = 0; row < points.size(); ++row) {
    x[row] = points[row].x;
    y[row] = points[row].y;
    type[row] = points[row].type + 1;
  }
  file.append("observed_data/x", x);
  file.append("observed_data/y", y);
  file.append("observed_data/type", type);
}

std::vector<Point> read_points(const Reader& file, hsize_t first, hsize_t count, std::size_t types) {
  const auto x = file.rows<double>("observed_data/x", first, count);
  const auto y = file.rows<double>("observed_data/y", first, count);
  const auto type = file.rows<TypeIndex>("observed_data/type", first, count);
  file.require(x.size() == count && y.size() == count && type.size() == count, "observed_data");
  std::vector<Point> points(count);
  for (std::size_t row = 0; row < count; ++row) {
    if (!std::isfinite(x[row]) || !std::isfinite(y[row])) {
      throw InputError(fmt::format("{}: point {} is at ({}, {}); coordinates must be finite",
                                   file.path().string(), first + row + 1, x[row], y[row]));
    }
    if (type[row] == 0 || type[row] > types) {
      throw InputError(fmt::format("{}: point {} has type {}, but the file names types 1 to {}",
                                   file.path().string(), first + row + 1, type[row], types));
    }
    points[row] = {x[row], y[row], static_cast<TypeIndex>(type[row] - 1)};
  }
  return points;
}

void write_window(Writer& file, const Window& window) {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<std::uint32_t> vertices;
  std::vector<std::uint8_t> is_hole;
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
  file.column("window/x", "vertex", x);
  file.column("window/y", "vertex", y);
  file.column("window/vertices", "ring", vertices);
  file.column("window/is_hole", "ring", is_hole);
}

Window read_window(const Reader& file) {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<std::uint32_t> vertices;
  std::vector<std::uint8_t> is_hole;
  file.column("window/x", x);
  file.column("window/y", y);
  file.column("window/vertices", vertices);
  file.column("window/is_hole", is_hole);
  file.require(
      x.size() == y.size() && vertices.size() == is_hole.size() && !is_hole.empty() && is_hole[0] == 0,
      "window");
  std::vector<Polygon> polygons;
  std::size_t next = 0;
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    file.require(vertices[index] <= x.size() - next, "window");
    Ring& ring = is_hole[index] != 0 ? polygons.back().holes.emplace_back() : polygons.emplace_back().outer;
    for (; ring.size() < vertices[index]; ++next) ring.push_back({x[next], y[next]});
  }
  return Window(polygons);
}

}  // namespace compclust::hdf5

#include "compclust/spatial/window.hpp"

#include <fmt/format.h>

#include <cmath>

#include "compclust/error.hpp"
#include "spatial/boundary_index.hpp"
#include "spatial/polygon_algebra.hpp"
#include "spatial/rings.hpp"

namespace compclust {
namespace {

bool has_area(const Box& box) {
  return box.width() > 0 && box.height() > 0 && std::isnormal(box.width() * box.height());
}

bool is_one_rectangle(const std::vector<Polygon>& polygons) {
  if (polygons.size() != 1 || !polygons[0].holes.empty()) return false;
  const Box box = bounds_of(polygons);
  return polygons[0].outer ==
         Ring{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}, {box.x0, box.y0}};
}

std::vector<Polygon> outline_of(const Box& box) {
  if (!has_area(box)) {
    throw InputError(
        fmt::format("the window {},{},{},{} has no area; give X0,Y0,X1,Y1 with X0 < X1 and Y0 < Y1", box.x0,
                    box.y0, box.x1, box.y1));
  }
  return {{{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}}, {}}};
}

void require_finite_vertices(const Ring& ring) {
  for (const Location& at : ring) {
    if (!std::isfinite(at.x) || !std::isfinite(at.y)) {
      throw InputError(fmt::format("the window has the vertex ({}, {}), which is not finite", at.x, at.y));
    }
  }
}

/// Dissolves until nothing changes, so that a window rebuilt from its own polygons is the same window.
std::vector<Polygon> settled_union(const std::vector<Polygon>& given) {
  constexpr int max_rounds = 12;
  for_each_ring(given, require_finite_vertices);
  std::vector<Polygon> polygons = in_standard_form(given);
  for (int round = 0; round < max_rounds; ++round) {
    if (polygons.empty() || !has_area(bounds_of(polygons))) {
      throw InputError("the window encloses no area; a polygon needs three corners that are not in line");
    }
    if (is_one_rectangle(polygons) || are_disjoint(polygons)) return polygons;
    std::vector<Polygon> dissolved = in_standard_form(dissolve(polygons));
    if (dissolved == polygons) return polygons;
    polygons = std::move(dissolved);
  }
  throw InputError(
      "the window's boundary crosses itself beyond repair; mend it, as QGIS's Fix Geometries does");
}

}  // namespace

struct Window::Shape {
  explicit Shape(std::vector<Polygon> disjoint)
      : polygons(std::move(disjoint)),
        bounds(bounds_of(polygons)),
        is_rectangle(is_one_rectangle(polygons)),
        edges(polygons) {
    for_each_ring(polygons, [&](const Ring& ring) { area += signed_area(ring); });
  }

  std::vector<Polygon> polygons;
  Box bounds;
  bool is_rectangle;
  BoundaryIndex edges;
  double area = 0;
};

Window::Window() : Window(Box{0, 0, 1, 1}) {}

Window::Window(const Box& box) : Window(outline_of(box)) {}

Window::Window(const std::vector<Polygon>& polygons)
    : shape_(std::make_shared<const Shape>(settled_union(polygons))) {}

const std::vector<Polygon>& Window::polygons() const { return shape_->polygons; }

Box Window::bounds() const { return shape_->bounds; }

double Window::area() const { return shape_->area; }

bool Window::is_rectangle() const { return shape_->is_rectangle; }

bool Window::contains(Location location) const {
  const Box& box = shape_->bounds;
  if (!shape_->is_rectangle) return shape_->edges.contains(location);
  return location.x >= box.x0 && location.x <= box.x1 && location.y >= box.y0 && location.y <= box.y1;
}

Window Window::buffered(double distance) const {
  if (!std::isfinite(distance) || distance < 0) {
    throw InputError(fmt::format("a window cannot be widened by {}; give a distance of 0 or more", distance));
  }
  if (distance == 0) return *this;
  return Window(dilate(*this, distance));
}

}  // namespace compclust

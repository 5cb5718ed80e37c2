#include "spatial/rings.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

namespace compclust {
namespace {

bool vertex_precedes(Location a, Location b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

bool ring_precedes(const Ring& a, const Ring& b) {
  return std::ranges::lexicographical_compare(a, b, vertex_precedes);
}

Ring standard_ring(Ring ring, double turn) {
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
  if (ring.size() < 3) return {};
  std::rotate(ring.begin(), std::ranges::min_element(ring, vertex_precedes), ring.end());
  ring.push_back(ring.front());
  if (signed_area(ring) * turn < 0) std::ranges::reverse(ring);
  return ring;
}

}  // namespace

double signed_area(const Ring& ring) {
  // Measured from the first vertex, since coordinates in the millions would cancel.
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
             (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
  }
  return twice / 2;
}

Box bounds_of(const std::vector<Polygon>& polygons) {
  constexpr double far = std::numeric_limits<double>::infinity();
  Box box{far, far, -far, -far};
  for_each_ring(polygons, [&](const Ring& ring) {
    for (const Location& at : ring) {
      box = {std::min(box.x0, at.x), std::min(box.y0, at.y), std::max(box.x1, at.x), std::max(box.y1, at.y)};
    }
  });
  return box;
}

std::vector<Polygon> in_standard_form(const std::vector<Polygon>& polygons) {
  std::vector<Polygon> standard;
  for (const Polygon& polygon : polygons) {
    Polygon next{standard_ring(polygon.outer, 1), {}};
    if (next.outer.empty()) continue;
    for (const Ring& hole : polygon.holes) next.holes.push_back(standard_ring(hole, -1));
    std::erase(next.holes, Ring{});
    std::ranges::sort(next.holes, ring_precedes);
    standard.push_back(std::move(next));
  }
  std::ranges::sort(standard, ring_precedes, &Polygon::outer);
  return standard;
}

}  // namespace compclust

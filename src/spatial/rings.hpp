#pragma once

#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Of a closed ring; positive when it turns anticlockwise.
[[nodiscard]] double signed_area(const Ring& ring);

[[nodiscard]] Box bounds_of(const std::vector<Polygon>& polygons);

/// One spelling of the same polygons: rings closed, free of repeated vertices, turning the standard way,
/// starting at their least vertex, and sorted. Rings of under three vertices go.
[[nodiscard]] std::vector<Polygon> in_standard_form(const std::vector<Polygon>& polygons);

template <class Visit>
void for_each_ring(const std::vector<Polygon>& polygons, Visit visit) {
  for (const Polygon& polygon : polygons) {
    visit(polygon.outer);
    for (const Ring& hole : polygon.holes) visit(hole);
  }
}

}  // namespace compclust

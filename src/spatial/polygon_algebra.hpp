#pragma once

#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

// Rings are closed here: outer ones anticlockwise, holes clockwise.

/// True when no ring crosses or runs along a ring, and no two polygons overlap.
[[nodiscard]] bool are_disjoint(const std::vector<Polygon>& polygons);

/// The union. A ring that crosses itself encloses all that it winds round. Vertices stay where they are;
/// new ones, at crossings, are rounded to about 10^-9 of the extent.
[[nodiscard]] std::vector<Polygon> dissolve(const std::vector<Polygon>& polygons);

/// What two sets of disjoint polygons have in common, rounded likewise.
[[nodiscard]] std::vector<Polygon> intersect(const std::vector<Polygon>& a, const std::vector<Polygon>& b);

/// What the rings together wind round anticlockwise.
[[nodiscard]] std::vector<Polygon> enclosed_polygons(std::vector<Ring> rings);

/// Everything within `distance` of the window, and at most 0.25 % of that distance more.
[[nodiscard]] std::vector<Polygon> dilate(const Window& window, double distance);

}  // namespace compclust

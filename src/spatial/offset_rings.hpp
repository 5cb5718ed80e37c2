#pragma once

#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// The closed rings around all that is within `distance` of the polygons' boundaries, and at most 0.25 % of
/// it more. They run with that on their left, and lie both outside and inside the polygons.
///
/// Offsetting whole rings and then removing the loops, as geometry libraries do, meets n² crossings when the
/// distance spans many edges. Here each edge and vertex keeps only what no other hides, which takes n log n.
[[nodiscard]] std::vector<Ring> offset_rings(const std::vector<Polygon>& polygons, double distance);

}  // namespace compclust

#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Holds nothing, and is extended by any location.
inline constexpr Box no_extent{
    std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity(),
    -std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};

inline void extend(Box& box, Location at) {
  box = {std::min(box.x0, at.x), std::min(box.y0, at.y), std::max(box.x1, at.x), std::max(box.y1, at.y)};
}

inline bool covers(const Box& box, Location at) {
  return at.x >= box.x0 && at.x <= box.x1 && at.y >= box.y0 && at.y <= box.y1;
}

inline Box widened(const Box& box, double margin) {
  return {box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

inline double longer_side(const Box& box) { return std::max(box.width(), box.height()); }

inline Polygon polygon_of(const Box& box) {
  return {{{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}}, {}};
}

inline bool could_be_degrees(const Box& box) {
  return box.x0 >= -180 && box.x1 <= 360 && box.y0 >= -90 && box.y1 <= 90;
}

/// "x 0 to 700, y 0 to 650".
std::string describe_extent(const Box& box);

}  // namespace compclust

#pragma once

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"

namespace compclust {

constexpr Location location_of(const Point& point) { return {point.x, point.y}; }

constexpr Location operator+(Location a, Location b) { return {a.x + b.x, a.y + b.y}; }
constexpr Location operator-(Location a, Location b) { return {a.x - b.x, a.y - b.y}; }
constexpr Location operator*(Location a, double factor) { return {a.x * factor, a.y * factor}; }
constexpr Location operator/(Location a, double divisor) { return {a.x / divisor, a.y / divisor}; }

constexpr double dot(Location a, Location b) { return a.x * b.x + a.y * b.y; }
constexpr double squared_length(Location a) { return dot(a, a); }
constexpr double squared_distance(Location a, Location b) { return squared_length(a - b); }

}  // namespace compclust

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace compclust {

/// A point's row in its pattern, from 0. Files and messages count from 1.
using PointNumber = std::uint32_t;

/// A position in Pattern::types.
using TypeIndex = std::uint16_t;

inline constexpr std::size_t max_types = 1000;

struct Point {
  double x = 0;
  double y = 0;
  TypeIndex type = 0;

  bool operator==(const Point&) const = default;
};

/// Points of several types in the plane.
struct Pattern {
  std::vector<Point> points;
  std::vector<std::string> types;
  std::vector<std::string> names;  ///< One for each point, or none.
};

}  // namespace compclust

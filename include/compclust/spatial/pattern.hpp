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

/// A position in Pattern::groups.
using GroupIndex = std::uint32_t;

inline constexpr std::size_t max_types = 1000;
inline constexpr std::size_t max_groups = 4'000'000;

struct Point {
  double x = 0;
  double y = 0;
  TypeIndex type = 0;
  GroupIndex group = 0;

  bool operator==(const Point&) const = default;
};

/// Points of several types.
struct Pattern {
  std::vector<Point> points;
  std::vector<std::string> types;
  std::vector<std::string> names;     ///< One for each point, or none; likewise z and the errors.
  std::vector<std::string> groups{};  ///< Separate images, frames or plots. Empty when all points lie in one.
  std::vector<double> z{};
  std::vector<double> errors{};  ///< One standard deviation, on each of x and y.
  std::vector<double> z_errors{};
};

}  // namespace compclust

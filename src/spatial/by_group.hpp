#pragma once

#include <span>
#include <vector>

#include "compclust/spatial/pattern.hpp"

namespace compclust {

/// One group's points in their order, and the number that each has in the whole pattern.
struct GroupPoints {
  std::vector<Point> points;
  std::vector<PointNumber> numbers;
};

/// By GroupIndex. A pattern without groups is one group.
[[nodiscard]] inline std::vector<GroupPoints> split_by_group(std::span<const Point> points) {
  std::vector<GroupPoints> groups;
  PointNumber number = 0;
  for (const Point& point : points) {
    if (point.group >= groups.size()) groups.resize(point.group + 1);
    groups[point.group].points.push_back(point);
    groups[point.group].numbers.push_back(number++);
  }
  return groups;
}

}  // namespace compclust

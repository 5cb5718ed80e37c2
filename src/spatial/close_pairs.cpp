#include "spatial/close_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace compclust {

ClosePairs::ClosePairs(std::span<const Point> points, double radius) : squared_radius_(radius * radius) {
  if (points.empty()) return;
  const auto across = std::ranges::minmax(points, {}, &Point::x);
  const auto up = std::ranges::minmax(points, {}, &Point::y);
  const double width = across.max.x - across.min.x;
  const double height = up.max.y - up.min.y;
  // Wider cells where the radius is small keep their number in proportion to the points.
  const double side = std::max(radius, std::max(width, height) / (2 * std::sqrt(points.size())));
  columns_ = static_cast<std::size_t>(width / side) + 3;
  const auto cell_of = [&](const Point& point) {
    return static_cast<std::size_t>((point.y - up.min.y) / side) * columns_ +
           static_cast<std::size_t>((point.x - across.min.x) / side) + 1;
  };
  starts_.resize((static_cast<std::size_t>(height / side) + 2) * columns_ + 1);
  for (const Point& point : points) ++starts_[cell_of(point)];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sorted_.resize(points.size());
  for (auto number = static_cast<PointNumber>(points.size()); number-- > 0;) {
    sorted_[--starts_[cell_of(points[number])]] = {location_of(points[number]), number};
  }
}

double ClosePairs::candidates() const {
  double count = 0;
  for (std::size_t cell = 1; cell + columns_ + 2 < starts_.size(); ++cell) {
    const double here = starts_[cell + 1] - starts_[cell];
    const double east = starts_[cell + 2] - starts_[cell + 1];
    const double north = starts_[cell + columns_ + 2] - starts_[cell + columns_ - 1];
    count += here * (here / 2 + east + north);
  }
  return count;
}

std::vector<std::vector<Point>> split_by_type(std::span<const Point> points) {
  std::vector<std::vector<Point>> by_type;
  for (const Point& point : points) {
    if (point.type >= by_type.size()) by_type.resize(point.type + 1);
    by_type[point.type].push_back(point);
  }
  return by_type;
}

}  // namespace compclust

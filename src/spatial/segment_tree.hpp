#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "spatial/location.hpp"

namespace compclust {

constexpr double cross(Location a, Location b) { return a.x * b.y - a.y * b.x; }

constexpr double squared_distance_to_segment(Location at, Location from, Location to) {
  const double along = dot(at - from, to - from);
  const double length_squared = squared_distance(from, to);
  if (along <= 0 || along >= length_squared) return squared_distance(at, along <= 0 ? from : to);
  const double area = cross(at - from, to - from);
  return area / length_squared * area;
}

struct Segment {
  Location from;
  Location to;
  std::uint32_t number;
};

/// Segments in nested boxes, for searches whose region shrinks with each find.
class SegmentTree {
 public:
  explicit SegmentTree(std::vector<Segment> segments) : segments_(std::move(segments)) {
    split(0, 0, segments_.size());
  }

  /// Calls visit(segment) for those in boxes that pass is_near(box), roughly the nearest to `focus` first.
  template <class IsNear, class Visit>
  void search(const Location& focus, const IsNear& is_near, const Visit& visit) const {
    search(0, 0, segments_.size(), focus, is_near, visit);
  }

 private:
  static constexpr std::size_t leaf_size = 6;

  void split(std::size_t node, std::size_t first, std::size_t end) {
    Box box{segments_[first].from.x, segments_[first].from.y, segments_[first].from.x,
            segments_[first].from.y};
    for (std::size_t at = first; at < end; ++at) {
      const auto& [a, b, number] = segments_[at];
      box = {std::min({box.x0, a.x, b.x}), std::min({box.y0, a.y, b.y}), std::max({box.x1, a.x, b.x}),
             std::max({box.y1, a.y, b.y})};
    }
    boxes_.resize(std::max(boxes_.size(), node + 1));
    boxes_[node] = box;
    if (end - first <= leaf_size) return;
    const std::size_t middle = (first + end) / 2;
    const auto axis = box.width() > box.height() ? &Location::x : &Location::y;
    std::ranges::nth_element(
        segments_.data() + first, segments_.data() + middle, segments_.data() + end, {},
        [axis](const Segment& segment) { return segment.from.*axis + segment.to.*axis; });
    split(2 * node + 1, first, middle);
    split(2 * node + 2, middle, end);
  }

  template <class IsNear, class Visit>
  void search(std::size_t node, std::size_t first, std::size_t end, const Location& focus,
              const IsNear& is_near, const Visit& visit) const {
    if (!is_near(boxes_[node])) return;
    if (end - first <= leaf_size) {
      for (std::size_t at = first; at < end; ++at) visit(segments_[at]);
      return;
    }
    const auto distance = [&](const Box& box) {
      return squared_distance(focus, {(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2});
    };
    const std::size_t middle = (first + end) / 2;
    const bool is_low_nearer = distance(boxes_[2 * node + 1]) < distance(boxes_[2 * node + 2]);
    if (is_low_nearer) search(2 * node + 1, first, middle, focus, is_near, visit);
    search(2 * node + 2, middle, end, focus, is_near, visit);
    if (!is_low_nearer) search(2 * node + 1, first, middle, focus, is_near, visit);
  }

  std::vector<Segment> segments_;
  std::vector<Box> boxes_;  ///< Node i holds nodes 2i + 1 and 2i + 2.
};

}  // namespace compclust

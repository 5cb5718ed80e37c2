#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spatial/location.hpp"

namespace compclust {

/// Finds the pairs of points within a radius of each other, by sorting them into square cells.
class ClosePairs {
 public:
  ClosePairs(std::span<const Point> points, double radius);

  /// Roughly how many distances for_each() computes.
  [[nodiscard]] double candidates() const;

  /// Calls visit(i, j, squared distance) once a pair, in an order that depends on the points alone.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t cell = 0; cell + columns_ + 2 < starts_.size(); ++cell) {
      for (std::uint32_t a = starts_[cell]; a < starts_[cell + 1]; ++a) {
        visit_run(sorted_[a], a + 1, starts_[cell + 2], visit);
        visit_run(sorted_[a], starts_[cell + columns_ - 1], starts_[cell + columns_ + 2], visit);
      }
    }
  }

 private:
  struct Entry : Location {
    PointNumber number;
  };

  template <class Visit>
  void visit_run(const Entry& from, std::uint32_t begin, std::uint32_t end, Visit& visit) const {
    for (std::uint32_t b = begin; b < end; ++b) {
      const Entry& to = sorted_[b];
      const double squared = squared_distance(to, from);
      if (squared <= squared_radius_) visit(from.number, to.number, squared);
    }
  }

  double squared_radius_;
  std::size_t columns_ = 0;  ///< With an empty one at each side, so that rows do not run into each other.
  std::vector<std::uint32_t> starts_;
  std::vector<Entry> sorted_;
};

/// The points of each type, in their order.
[[nodiscard]] std::vector<std::vector<Point>> split_by_type(std::span<const Point> points);

}  // namespace compclust

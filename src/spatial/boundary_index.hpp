#pragma once

#include <cstdint>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

struct BoundaryEdge {
  Location from;
  Location to;
};

/// The edges of disjoint polygons, filed by horizontal strip, so that a query looks at few of them.
class BoundaryIndex {
 public:
  explicit BoundaryIndex(const std::vector<Polygon>& polygons);

  /// Inside, or on the boundary to within rounding.
  [[nodiscard]] bool contains(Location location) const;
  /// Where the line at height y meets the boundary, in order: it enters, leaves, enters and so on.
  [[nodiscard]] std::vector<double> crossings(double y) const;

 private:
  [[nodiscard]] std::size_t strip_at(double y) const;

  Box bounds_;
  double tolerance_;
  double strips_per_unit_ = 0;
  std::vector<std::vector<BoundaryEdge>> strips_;
};

}  // namespace compclust

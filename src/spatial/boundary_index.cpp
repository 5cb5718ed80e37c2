#include "spatial/boundary_index.hpp"

#include <algorithm>
#include <cmath>

#include "spatial/rings.hpp"

namespace compclust {
namespace {

bool spans(const BoundaryEdge& edge, double y) { return (edge.from.y > y) != (edge.to.y > y); }

double x_at(const BoundaryEdge& edge, double y) {
  return edge.from.x + (y - edge.from.y) / (edge.to.y - edge.from.y) * (edge.to.x - edge.from.x);
}

bool touches(const BoundaryEdge& edge, Location at, double tolerance) {
  if (at.x < std::min(edge.from.x, edge.to.x) - tolerance ||
      at.x > std::max(edge.from.x, edge.to.x) + tolerance ||
      at.y < std::min(edge.from.y, edge.to.y) - tolerance ||
      at.y > std::max(edge.from.y, edge.to.y) + tolerance) {
    return false;
  }
  const double dx = edge.to.x - edge.from.x;
  const double dy = edge.to.y - edge.from.y;
  return std::abs(dx * (at.y - edge.from.y) - dy * (at.x - edge.from.x)) <= tolerance * std::hypot(dx, dy);
}

}  // namespace

BoundaryIndex::BoundaryIndex(const std::vector<Polygon>& polygons)
    : bounds_(bounds_of(polygons)), tolerance_(1e-9 * std::max(bounds_.width(), bounds_.height())) {
  std::vector<BoundaryEdge> edges;
  double climb = 0;
  for_each_ring(polygons, [&](const Ring& ring) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      edges.push_back({ring[i - 1], ring[i]});
      climb += std::abs(ring[i].y - ring[i - 1].y);
    }
  });
  // Strips as high as the mean edge: an edge is then filed about twice, whatever the shape.
  strips_per_unit_ = static_cast<double>(edges.size()) / climb;
  strips_.resize(static_cast<std::size_t>(bounds_.height() * strips_per_unit_) + 1);
  for (const BoundaryEdge& edge : edges) {
    const std::size_t last = strip_at(std::max(edge.from.y, edge.to.y) + tolerance_);
    for (std::size_t strip = strip_at(std::min(edge.from.y, edge.to.y) - tolerance_); strip <= last;
         ++strip) {
      strips_[strip].push_back(edge);
    }
  }
}

std::size_t BoundaryIndex::strip_at(double y) const {
  const auto last = static_cast<double>(strips_.size() - 1);
  return static_cast<std::size_t>(std::clamp((y - bounds_.y0) * strips_per_unit_, 0.0, last));
}

bool BoundaryIndex::contains(Location location) const {
  if (!std::isfinite(location.x) || !std::isfinite(location.y)) return false;
  const std::vector<BoundaryEdge>& edges = strips_[strip_at(location.y)];
  bool inside = false;
  for (const BoundaryEdge& edge : edges) {
    if (spans(edge, location.y) && x_at(edge, location.y) > location.x) inside = !inside;
  }
  return inside || std::ranges::any_of(
                       edges, [&](const BoundaryEdge& edge) { return touches(edge, location, tolerance_); });
}

std::vector<double> BoundaryIndex::crossings(double y) const {
  std::vector<double> found;
  for (const BoundaryEdge& edge : strips_[strip_at(y)]) {
    if (spans(edge, y)) found.push_back(x_at(edge, y));
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace compclust

// The only file that includes Boost.Polygon, which is slow to compile.
#include "spatial/polygon_algebra.hpp"

#include <boost/polygon/polygon.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "spatial/offset_rings.hpp"
#include "spatial/ring_nesting.hpp"
#include "spatial/rings.hpp"

namespace compclust {
namespace {

using WholePoint = boost::polygon::point_data<int>;
using WholeRegion = boost::polygon::polygon_set_data<int>;

/// Boost.Polygon works in whole numbers, which makes it exact on the slivers and self-crossings of real
/// boundary files. This remembers the vertex behind each rounded one, to give it back unchanged.
class VertexLattice {
 public:
  explicit VertexLattice(const Box& box)
      : origin_{box.x0, box.y0}, step_(std::exp2(std::ilogb(std::max(box.width(), box.height())) - 28)) {}

  WholeRegion enter(const std::vector<Polygon>& polygons) {
    WholeRegion all;
    for (const Polygon& polygon : polygons) {
      if (polygon.outer.front() == polygon.outer.back() && are_disjoint({polygon})) {
        wind(polygon.outer, all);
        for (const Ring& hole : polygon.holes) wind(hole, all);
        continue;
      }
      WholeRegion part = enclosed_by(polygon.outer);
      for (const Ring& hole : polygon.holes) part.insert(enclosed_by(hole), /*is_hole=*/true);
      part.clean();
      all.insert(part);
    }
    all.clean();
    return all;
  }

  [[nodiscard]] std::vector<Polygon> leave(const WholeRegion& region) const {
    std::vector<boost::polygon::polygon_with_holes_data<int>> parts;
    region.get(parts);
    std::vector<Polygon> polygons;
    for (const auto& part : parts) {
      polygons.push_back({restored(part), {}});
      for (auto hole = part.begin_holes(); hole != part.end_holes(); ++hole) {
        polygons.back().holes.push_back(restored(*hole));
      }
    }
    return polygons;
  }

  /// Adds the ring's winding number to the region's, which holds where that is above 0.
  void wind(const Ring& ring, WholeRegion& region) {
    const std::vector<WholePoint> vertices = rounded(ring);
    region.insert_vertex_sequence(vertices.begin(), vertices.end(), boost::polygon::COUNTERCLOCKWISE,
                                  /*is_hole=*/false);
  }

 private:
  std::vector<WholePoint> rounded(const Ring& ring) {
    std::vector<WholePoint> vertices;
    for (const Location& at : ring) {
      vertices.emplace_back(static_cast<int>(std::lround((at.x - origin_.x) / step_)),
                            static_cast<int>(std::lround((at.y - origin_.y) / step_)));
      originals_.try_emplace({vertices.back().x(), vertices.back().y()}, at);
    }
    return vertices;
  }

  /// Where the ring's winding number is not zero.
  WholeRegion enclosed_by(const Ring& ring) {
    const std::vector<WholePoint> vertices = rounded(ring);
    WholeRegion enclosed;
    for (const auto turn : {boost::polygon::COUNTERCLOCKWISE, boost::polygon::CLOCKWISE}) {
      WholeRegion lobes;
      lobes.insert_vertex_sequence(vertices.begin(), vertices.end(), turn, /*is_hole=*/false);
      lobes.clean();
      enclosed.insert(lobes);
    }
    return enclosed;
  }

  template <class WholeRing>
  [[nodiscard]] Ring restored(const WholeRing& ring) const {
    Ring out;
    for (const WholePoint& at : ring) {
      const auto known = originals_.find({at.x(), at.y()});
      out.push_back(known != originals_.end()
                        ? known->second
                        : Location{origin_.x + at.x() * step_, origin_.y + at.y() * step_});
    }
    return out;
  }

  Location origin_;
  double step_;
  std::map<std::pair<int, int>, Location> originals_;
};

}  // namespace

bool are_disjoint(const std::vector<Polygon>& polygons) {
  std::vector<const Ring*> rings;
  std::vector<std::uint32_t> outer_rings;
  for (const Polygon& polygon : polygons) {
    const auto outer = static_cast<std::uint32_t>(rings.size());
    rings.push_back(&polygon.outer);
    for (const Ring& hole : polygon.holes) rings.push_back(&hole);
    outer_rings.resize(rings.size(), outer);
  }
  return outer_rings_of(rings) == outer_rings;
}

std::vector<Polygon> dissolve(const std::vector<Polygon>& polygons) {
  VertexLattice lattice(bounds_of(polygons));
  return lattice.leave(lattice.enter(polygons));
}

std::vector<Polygon> intersect(const std::vector<Polygon>& a, const std::vector<Polygon>& b) {
  std::vector<Polygon> both = a;
  both.insert(both.end(), b.begin(), b.end());
  VertexLattice lattice(bounds_of(both));
  WholeRegion common = lattice.enter(a);
  boost::polygon::operators::operator&=(common, lattice.enter(b));
  return lattice.leave(common);
}

std::vector<Polygon> enclosed_polygons(std::vector<Ring> rings) {
  std::vector<const Ring*> addresses(rings.size());
  std::ranges::transform(rings, addresses.begin(), [](const Ring& ring) { return &ring; });
  const auto outer_rings = outer_rings_of(addresses);
  if (!outer_rings) {
    const std::vector<Polygon> loose{{{}, std::move(rings)}};
    VertexLattice lattice(bounds_of(loose));
    WholeRegion region;
    for (const Ring& ring : loose.front().holes) lattice.wind(ring, region);
    return lattice.leave(region);
  }
  std::vector<Polygon> polygons(rings.size());
  for (std::size_t at = 0; at < rings.size(); ++at) {
    Polygon& polygon = polygons[(*outer_rings)[at]];
    ((*outer_rings)[at] == at ? polygon.outer : polygon.holes.emplace_back()) = std::move(rings[at]);
  }
  std::erase_if(polygons, [](const Polygon& polygon) { return polygon.outer.empty(); });
  return polygons;
}

std::vector<Polygon> dilate(const Window& window, double distance) {
  const Box box = window.bounds();
  // A ring any nearer could not be told from the boundary.
  const double least =
      1e-8 * std::max({box.width(), box.height(), 1e-4 * std::abs(box.x0), 1e-4 * std::abs(box.y0)});
  std::vector<Ring> rings = offset_rings(window.polygons(), std::max(distance, least));
  std::erase_if(rings, [&](const Ring& ring) { return window.contains(ring.front()); });
  return enclosed_polygons(std::move(rings));
}

}  // namespace compclust

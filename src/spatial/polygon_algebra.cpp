// The only file that includes Boost's geometry libraries, which are slow to compile.
#include "spatial/polygon_algebra.hpp"

// GCC wrongly finds uninitialised boxes in Boost.Geometry once it has inlined them here.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/geometry/algorithms/buffer.hpp>
#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/polygon/polygon.hpp>
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "spatial/rings.hpp"

namespace compclust {
namespace {

using RealPoint = boost::geometry::model::d2::point_xy<double>;
using RealPolygon = boost::geometry::model::polygon<RealPoint, /*ClockWise=*/false>;
using RealRegion = boost::geometry::model::multi_polygon<RealPolygon>;

using WholePoint = boost::polygon::point_data<int>;
using WholeRegion = boost::polygon::polygon_set_data<int>;

/// Boost.Geometry's tolerances are partly absolute, so it is shown polygons of a standard size and place.
struct StandardFrame {
  explicit StandardFrame(const Box& box)
      : origin{box.x0, box.y0}, unit(std::exp2(std::ilogb(std::max(box.width(), box.height())) - 10)) {}

  [[nodiscard]] RealRegion enter(const std::vector<Polygon>& polygons) const {
    const auto convert = [&](const Ring& ring) {
      RealPolygon::ring_type out;
      for (const Location& at : ring) out.emplace_back((at.x - origin.x) / unit, (at.y - origin.y) / unit);
      return out;
    };
    RealRegion region;
    for (const Polygon& polygon : polygons) {
      region.emplace_back().outer() = convert(polygon.outer);
      for (const Ring& hole : polygon.holes) region.back().inners().push_back(convert(hole));
    }
    return region;
  }

  [[nodiscard]] std::vector<Polygon> leave(const RealRegion& region) const {
    const auto convert = [&](const RealPolygon::ring_type& ring) {
      Ring out;
      for (const RealPoint& at : ring) out.push_back({origin.x + at.x() * unit, origin.y + at.y() * unit});
      return out;
    };
    std::vector<Polygon> polygons;
    for (const RealPolygon& polygon : region) {
      polygons.push_back({convert(polygon.outer()), {}});
      for (const auto& hole : polygon.inners()) polygons.back().holes.push_back(convert(hole));
    }
    return polygons;
  }

  Location origin;
  double unit;
};

/// Boost.Polygon works in whole numbers, which makes it exact on the slivers and self-crossings of real
/// boundary files. This remembers the vertex behind each rounded one, to give it back unchanged.
class VertexLattice {
 public:
  explicit VertexLattice(const Box& box)
      : origin_{box.x0, box.y0}, step_(std::exp2(std::ilogb(std::max(box.width(), box.height())) - 28)) {}

  WholeRegion enter(const std::vector<Polygon>& polygons) {
    WholeRegion all;
    for (const Polygon& polygon : polygons) {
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

 private:
  /// Where the ring's winding number is not zero.
  WholeRegion enclosed_by(const Ring& ring) {
    std::vector<WholePoint> vertices;
    for (const Location& at : ring) {
      vertices.emplace_back(static_cast<int>(std::lround((at.x - origin_.x) / step_)),
                            static_cast<int>(std::lround((at.y - origin_.y) / step_)));
      originals_.try_emplace({vertices.back().x(), vertices.back().y()}, at);
    }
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
  return boost::geometry::is_valid(StandardFrame(bounds_of(polygons)).enter(polygons));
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

std::vector<Polygon> dilate(const std::vector<Polygon>& polygons, double distance) {
  namespace strategy = boost::geometry::strategy::buffer;
  constexpr int sides_of_circle = 64;
  // Chords cut 0.12 % off an arc, and Boost straightens the outline by 0.1 % of the distance first.
  constexpr double allowance = 1.0025;
  const StandardFrame frame(bounds_of(polygons));
  RealRegion dilated;
  boost::geometry::buffer(frame.enter(polygons), dilated,
                          strategy::distance_symmetric<double>(allowance * distance / frame.unit),
                          strategy::side_straight(), strategy::join_round(sides_of_circle),
                          strategy::end_round(sides_of_circle), strategy::point_circle(sides_of_circle));
  return frame.leave(dilated);
}

}  // namespace compclust

#include "input/region/reconcile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"

namespace compclust {
namespace {

/// A region this many times wider than the points is more likely in another unit than really so large.
constexpr double absurd_width_ratio = 100;

/// An edge that is straight in degrees bends on a map, so long ones are cut first.
Ring with_short_edges(const Ring& ring, double longest) {
  Ring cut;
  for (std::size_t at = 0; at < ring.size(); ++at) {
    const Location from = ring[at];
    const Location to = ring[(at + 1) % ring.size()];
    const int parts = static_cast<int>(std::hypot(to.x - from.x, to.y - from.y) / longest) + 1;
    for (int part = 0; part < parts; ++part) {
      cut.push_back({from.x + (to.x - from.x) * part / parts, from.y + (to.y - from.y) * part / parts});
    }
  }
  return cut;
}

double share_covered(const Box& box, const PointsSeen& points) {
  const auto is_covered = [&](Location at) { return covers(box, at); };
  return static_cast<double>(std::ranges::count_if(points.sample, is_covered)) / points.sample.size();
}

bool is_absurd(const Box& region, const PointsSeen& points) {
  return longer_side(points.extent) > 0 &&
         longer_side(region) > absurd_width_ratio * longer_side(points.extent);
}

/// The slip that would explain why a region does not fit the points; empty if there is none.
std::string likely_slip(const Box& region, const PointsSeen& points) {
  const auto fits = [&](const Box& box) {
    return share_covered(box, points) > 0.75 && !is_absurd(box, points);
  };
  if (fits({region.y0, region.x0, region.y1, region.x1})) return "x and y seem to be swapped in one of them";
  for (const double factor : {1e3, 1e-3, 1e6, 1e-6}) {
    if (!fits({region.x0 * factor, region.y0 * factor, region.x1 * factor, region.y1 * factor})) continue;
    return fmt::format("the unit of the points seems to be {:.0f} times {}; {}", std::max(factor, 1 / factor),
                       factor > 1 ? "smaller" : "larger",
                       points.system.crs.empty() ? "give both in one unit, or give --crs and --unit"
                                                 : "name it with --unit");
  }
  if (fits({region.x0, -region.y1, region.x1, -region.y0}))
    return "y seems to run the other way in one of them";
  return "";
}

/// `placed` is the region as its likeliest reading puts it on the points' map.
std::string likely_cause(const Box& region, const Box& placed, const PointsSeen& points) {
  if (std::string slip = likely_slip(placed, points); !slip.empty()) return slip;
  if (could_be_degrees(region) && points.were_degrees) return "check that the longitude comes first in both";
  if (could_be_degrees(region) && !could_be_degrees(points.extent)) {
    return points.system.crs.empty()
               ? "it seems to be in longitude and latitude; name the points' system, as in --crs EPSG:27700"
               : "it seems to be in longitude and latitude; check their order, or project it like the points";
  }
  if (points.were_degrees || (could_be_degrees(points.extent) && !could_be_degrees(region))) {
    return "the points seem to be in degrees and it does not; give --lon-column, --lat-column and its system "
           "as --crs";
  }
  return "check that both are in the same coordinate system and unit";
}

}  // namespace

Box extent_of(const std::vector<Polygon>& polygons) {
  Box extent = no_extent;
  for (const Polygon& polygon : polygons) {
    for (const Location corner : polygon.outer) extend(extent, corner);
  }
  return extent;
}

std::vector<Polygon> transformed(std::vector<Polygon> polygons, const CoordinateSystem& from,
                                 const CoordinateSystem& to, const Whereabouts& pattern) {
  const Transformation transformation(from, to, pattern);
  Box extent = extent_of(polygons);
  for (const Polygon& polygon : polygons) {
    for (const Ring& hole : polygon.holes)
      std::ranges::for_each(hole, [&](Location at) { extend(extent, at); });
  }
  const double longest_edge = longer_side(extent) / 64;
  const auto transform = [&](Ring& ring) {
    if (from.crs != to.crs && longest_edge > 0) ring = with_short_edges(ring, longest_edge);
    std::ranges::transform(ring, ring.begin(), transformation);
  };
  for (Polygon& polygon : polygons) {
    transform(polygon.outer);
    std::ranges::for_each(polygon.holes, transform);
  }
  return polygons;
}

CoordinateSystem reading_that_fits(const std::vector<Polygon>& polygons,
                                   const std::vector<CoordinateSystem>& readings, const PointsSeen& points,
                                   const std::string& what, std::vector<std::string>& notes) {
  const Box given = extent_of(polygons);
  std::optional<CoordinateSystem> too_wide;
  const auto placed = [&](const CoordinateSystem& reading) {
    return extent_of(transformed({polygon_of(given)}, reading, points.system));
  };
  for (const CoordinateSystem& reading : readings) {
    const Box region = widened(placed(reading), points.margin);
    // A small region may hold some points and none of the sample.
    const bool lies_within = &reading == &readings.front() && covers(points.extent, {region.x0, region.y0}) &&
                             longer_side(region) * absurd_width_ratio > longer_side(points.extent);
    if (!std::isfinite(longer_side(region)) || (share_covered(region, points) == 0 && !lies_within)) continue;
    if (!is_absurd(region, points)) return reading;
    if (!too_wide) too_wide = reading;
  }
  const auto in_degrees =
      std::ranges::find(readings, degrees_for(points.system.crs).crs, &CoordinateSystem::crs);
  const Box likeliest =
      placed(too_wide.value_or(in_degrees == readings.end() ? readings.front() : *in_degrees));
  const std::string cause = likely_cause(given, likeliest, points);
  if (!too_wide || !likely_slip(likeliest, points).empty()) {
    throw InputError(fmt::format("{} ({}) does not fit the points ({}): {}", what, describe_extent(given),
                                 describe_extent(points.extent), cause));
  }
  notes.push_back(fmt::format("The points ({}) fill only a speck of {} ({}): {}.",
                              describe_extent(points.extent), what, describe_extent(given), cause));
  return *too_wide;
}

}  // namespace compclust

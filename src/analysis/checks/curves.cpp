#include "analysis/checks/curves.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "model/truncation.hpp"
#include "spatial/close_pairs.hpp"

namespace compclust {
namespace {

constexpr std::size_t pair_curve_steps = 16;
constexpr std::size_t linked_distance_steps = 24;

void add_at(std::vector<double>& histogram, double steps, double weight) {
  if (steps < static_cast<double>(histogram.size())) histogram[static_cast<std::size_t>(steps)] += weight;
}

double share_of_equal_pairs(const std::vector<Point>& points) {
  std::map<TypeIndex, double> counts;
  double equal = 0;
  for (const Point& point : points) equal += counts[point.type]++;
  return equal / (points.size() * (points.size() - 1.0) / 2);
}

/// Reads g round some of the points, in directions a golden angle apart. That allows for the window's edge.
void add_independent_pairs(const FittedPattern& fit, const Patch& tile, ClosePairCurves& curves) {
  constexpr double golden_angle = 2.399963229728653;
  constexpr std::size_t probes = 4000;
  const PatternInfo& pattern = fit.pattern;
  const Group* group = pattern.groups.empty() ? nullptr : &pattern.groups[tile.points.front().group];
  const Window& window = group ? group->window : pattern.window;
  const Density& density = group ? group->density : pattern.density;
  const double others = (group ? group->point_count : pattern.point_count) - 1.0;
  const double equal = share_of_equal_pairs(tile.points);
  const std::size_t taken = std::max<std::size_t>(1, probes * tile.points.size() / fit.sample.points.size());
  for (std::size_t probe = 0; probe < taken; ++probe) {
    const Location from = location_of(tile.points[probe * tile.points.size() / taken]);
    const Location heading{std::cos(golden_angle * probe), std::sin(golden_angle * probe)};
    for (std::size_t ring = 0; ring < pair_curve_steps; ++ring) {
      const Location to = from + heading * ((ring + 0.5) * curves.step);
      if (!window.contains(to)) continue;
      const double area = std::numbers::pi * (2.0 * ring + 1) * curves.step * curves.step;
      const double pairs = others * density(to.x, to.y) * area / 2 * tile.points.size() / taken;
      curves.equal.expected[ring] += equal * pairs;
      curves.different.expected[ring] += (1 - equal) * pairs;
    }
  }
}

}  // namespace

ClosePairCurves close_pair_curves(const FittedPattern& fit, double furthest) {
  // Larger tiles than the checks' own, since the pairs that their borders cut would show.
  constexpr std::size_t most_points = 32'768;
  const std::vector<double> zeros(pair_curve_steps);
  ClosePairCurves curves{furthest / pair_curve_steps, {zeros, zeros}, {zeros, zeros}, zeros};
  for (const Patch& tile : cut_into_tiles(fit.sample, most_points)) {
    if (tile.points.size() < 2) continue;
    ClosePairs(tile.points, furthest).for_each([&](PointNumber a, PointNumber b, double square) {
      DistanceHistogram& kind = tile.points[a].type == tile.points[b].type ? curves.equal : curves.different;
      add_at(kind.seen, std::sqrt(square) / curves.step, 1);
    });
    for (const LinkProbability& link : tile.links)
      add_at(curves.links, std::sqrt(squared_length(tile.displacement(link.a, link.b))) / curves.step,
             link.probability);
    add_independent_pairs(fit, tile, curves);
  }
  return curves;
}

DistanceHistogram linked_distances(const FittedPattern& fit) {
  DistanceHistogram lengths{std::vector<double>(linked_distance_steps),
                            std::vector<double>(linked_distance_steps)};
  std::array<double, linked_distance_steps + 1> beyond{};
  for (std::size_t step = 0; step < beyond.size(); ++step)
    beyond[step] = share_beyond(step * linked_distance_step, 1);
  for (const LinkProbability& link : fit.sample.links) {
    const double mean = std::sqrt(std::numbers::pi / 2 * fit.variance(link));
    const double length = std::sqrt(squared_length(fit.sample.displacement(link.a, link.b)));
    const double cut_off = share_beyond(fit.r_max, mean);
    if (!(cut_off < 1)) continue;
    add_at(lengths.seen, length / mean / linked_distance_step, link.probability * fit.scale());
    for (std::size_t step = 0; step < linked_distance_steps && beyond[step] > cut_off; ++step) {
      lengths.expected[step] += link.probability * fit.scale() *
                                (beyond[step] - std::max(beyond[step + 1], cut_off)) / (1 - cut_off);
    }
  }
  return lengths;
}

}  // namespace compclust

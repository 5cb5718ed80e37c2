#include "input/points/empty_space.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

void warn_of_unfilled_window(Draft& draft, const InputOptions& options) {
  PatternInfo& pattern = draft.pattern;
  const Box extent = points_seen(draft).extent;
  const double area = pattern.window.area();
  if (std::ranges::any_of(pattern.groups, [&](const Group& group) { return group.window.area() != area; }))
    return;
  const Box reach = widened(extent, options.buffer);
  const double share = reach.width() * reach.height() / area;
  // A smoothed density follows the points, and so bears more empty space.
  if (share >= (options.density == "uniform" ? 0.5 : 0.3)) return;
  // No cluster has two points of one type, so each type's points fall independently. This bounds the chance
  // that so many fit in any box of that share.
  const auto count = static_cast<double>(std::ranges::max(pattern.type_counts));
  if (count * count * std::pow(share, count - 1) > 1e-3 || count < 4) return;
  pattern.warnings.push_back(fmt::format(
      "The points ({}) fill only {:.2g} % of the window ({}). All of it counts as searched, which can make "
      "them "
      "look clustered. Check that both are in one unit, such as pixels or µm, and give --window only the "
      "region that was searched.",
      describe_extent(extent), 100 * share, describe_extent(pattern.window.bounds())));
}

/// The range of one coordinate without the `trimmed` lowest and highest values.
std::pair<double, double> inner_range(const std::vector<Point>& points, double Point::*axis,
                                      std::size_t trimmed) {
  std::vector<double> values(points.size());
  std::ranges::transform(points, values.begin(), axis);
  const auto ranked = [&](std::size_t rank) {
    std::nth_element(values.data(), values.data() + rank, values.data() + values.size());
    return values[rank];
  };
  return {ranked(trimmed), ranked(values.size() - 1 - trimmed)};
}

constexpr std::size_t least_judged = 10;
constexpr std::size_t places_shown = 5;

/// Those that the reader let pass, because a window holds them or the other points come close.
void warn_of_points_at_origin(Draft& draft) {
  const std::vector<Point>& points = draft.slice.points;
  std::vector<std::string> places;
  std::size_t count = 0;
  std::size_t off_grid = 0;
  Box rest = no_extent;
  for (PointNumber number = 0; number < points.size(); ++number) {
    const Location at{points[number].x, points[number].y};
    off_grid += std::fmod(at.x, 0.5) != 0;
    if (at != Location{}) {
      extend(rest, at);
    } else if (++count <= places_shown) {
      places.push_back(draft.where(number));
    }
  }
  if (count == 0 || points.size() - count < least_judged) return;
  const bool is_heap = count >= 3 && 2 * off_grid > points.size() - count;
  if (!is_heap && covers(widened(rest, longer_side(rest)), {})) return;
  draft.pattern.warnings.push_back(
      fmt::format("{} at exactly 0,0, which often stands for an unknown position: {}. Write NA and give "
                  "--drop-missing, or leave "
                  "such rows out with --where.",
                  count == 1 ? "A point lies" : fmt::format("{} points lie", count),
                  listed(places, places_shown, count)));
}

void warn_of_far_points(Draft& draft) {
  constexpr double widths_away = 4;
  const std::vector<Point>& points = draft.slice.points;
  if (points.size() < least_judged) return;
  const std::size_t trimmed = points.size() / 50 + 1;
  const auto [x0, x1] = inner_range(points, &Point::x, trimmed);
  const auto [y0, y1] = inner_range(points, &Point::y, trimmed);
  const Box core{x0, y0, x1, y1};
  if (longer_side(core) == 0) return;
  const Box near = widened(core, widths_away * longer_side(core));
  Box rest = no_extent;
  std::vector<std::string> places;
  std::size_t count = 0;
  for (PointNumber number = 0; number < points.size(); ++number) {
    const Location at{points[number].x, points[number].y};
    if (covers(near, at)) {
      extend(rest, at);
    } else if (++count <= places_shown) {
      places.push_back(fmt::format("{} at ({:.6g}, {:.6g})", draft.where(number), at.x, at.y));
    }
  }
  if (count == 0) return;
  draft.pattern.warnings.push_back(
      fmt::format("{} far from all the rest ({}): {}. The window stretches that far, which can make the rest "
                  "look clustered. "
                  "Correct any slip, or give --window and --drop-outside.",
                  count == 1 ? "A point lies" : fmt::format("{} points lie", count), describe_extent(rest),
                  listed(places, places_shown, count)));
}

}  // namespace

void warn_of_empty_space(Draft& draft, const InputOptions& options) {
  // Only a table's points are all on one rank.
  const bool is_table = !draft.slice.rows.origins.empty();
  if (is_table) warn_of_points_at_origin(draft);
  // A raster says itself where points are to be expected.
  if (draft.pattern.density_source == "raster" || options.crop_below > 0) return;
  if (!options.window.empty()) return warn_of_unfilled_window(draft, options);
  if (is_table && draft.pattern.groups.empty()) warn_of_far_points(draft);
}

}  // namespace compclust

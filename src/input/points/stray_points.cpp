#include "input/points/stray_points.hpp"

#include <fmt/format.h>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/points/group_name.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct StrayPoint {
  PointNumber number;
  Point point;
  double z;
};

/// Which rows of the slice are strays, where such points lie, and what else than dropping them would help.
struct StrayRule {
  std::function<bool(std::size_t)> holds;
  std::string place;
  std::string remedy;
};

std::string describe_stray(const Draft& draft, const StrayPoint& stray) {
  const std::vector<std::string>& names = draft.slice.rows.names;
  const std::vector<Group>& groups = draft.pattern.groups;
  return fmt::format("{}({:.10g}, {:.10g}{}){}", names.empty() ? "" : in_quotes(names[stray.number]) + " at ",
                     stray.point.x, stray.point.y,
                     draft.pattern.z_density ? fmt::format(", {:.10g}", stray.z) : "",
                     groups.empty() ? "" : " of the group " + in_quotes(groups[stray.point.group].name));
}

void exclude_strays(Draft& draft, const StrayRule& rule, bool may_drop) {
  constexpr std::size_t shown = 5;
  const PointSlice& slice = draft.slice;
  std::vector<StrayPoint> strays;
  std::int64_t count = 0;
  for (PointNumber row = 0; row < slice.points.size(); ++row) {
    if (!rule.holds(row)) continue;
    ++count;
    const double z = slice.measurements.empty() ? 0 : slice.measurements[row].z;
    if (strays.size() < shown) strays.push_back({slice.first + row, slice.points[row], z});
  }
  count = draft.world.sum(count);
  if (count == 0) return;
  strays = draft.world.gather(strays);
  draft.world.on_root([&] {
    std::vector<std::string> items;
    items.reserve(strays.size());
    for (const StrayPoint& stray : strays)
      items.push_back((may_drop ? "" : draft.where(stray.number) + ": ") + describe_stray(draft, stray));
    if (may_drop) {
      draft.pattern.notes.push_back(fmt::format("Dropped {} {}: {}.", count_of(count, "point"), rule.place,
                                                listed(items, shown, count)));
      return;
    }
    const std::string first = items.front();
    items.erase(items.begin());
    const std::string others = count == 1 ? "" : ", and so does " + listed(items, shown - 1, count - 1);
    throw InputError(
        fmt::format("{} lies {}{}; {}, or give --drop-outside", first, rule.place, others, rule.remedy));
  });
  drop_points(draft, rule.holds);
}

}  // namespace

void exclude_points_outside(Draft& draft, bool may_drop) {
  const PatternInfo& pattern = draft.pattern;
  const auto is_outside = [&](std::size_t row) {
    const Point& point = draft.slice.points[row];
    const Window& window = pattern.groups.empty() ? pattern.window : pattern.groups[point.group].window;
    return !window.contains({point.x, point.y});
  };
  const std::string place = pattern.groups.empty() ? fmt::format("outside the window ({})",
                                                                 describe_extent(pattern.window.bounds()))
                                                   : "outside the group's window";
  exclude_strays(draft, {is_outside, place, "widen the window with --buffer"}, may_drop);
}

void exclude_groups_without_window(Draft& draft, const std::vector<std::uint8_t>& has_window,
                                   const InputOptions& options) {
  const auto lacks_window = [&](std::size_t row) { return has_window[draft.slice.points[row].group] == 0; };
  exclude_strays(
      draft,
      {lacks_window, fmt::format("in a group that has no window in {}", options.window),
       fmt::format("add a feature whose property {} names the group", in_quotes(group_property(options)))},
      options.drop_outside);
}

void exclude_points_off_raster(Draft& draft, double margin, bool may_drop) {
  const Raster& raster = draft.pattern.density.raster;
  const Box extent = widened(raster.extent(), margin + raster.pixel * 1e-6);
  const auto is_off = [&](std::size_t row) {
    const Point& point = draft.slice.points[row];
    return !covers(extent, {point.x, point.y}) || raster.at(point.x, point.y) <= 0;
  };
  exclude_strays(draft, {is_off, "where the density raster is 0 or has no data", "extend the raster"},
                 may_drop);
}

void exclude_points_beyond(Draft& draft, double low, double high, bool may_drop) {
  const auto is_beyond = [&](std::size_t row) {
    const double z = draft.slice.measurements[row].z;
    return z < low || z > high;
  };
  const std::string& unit = draft.pattern.z_unit;
  exclude_strays(
      draft,
      {is_beyond, fmt::format("outside --z-range ({} to {}{}{})", low, high, unit.empty() ? "" : " ", unit),
       "widen the range"},
      may_drop);
}

}  // namespace compclust

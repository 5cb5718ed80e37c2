#include "input/points/stray_points.hpp"

#include <fmt/core.h>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct StrayPoint {
  PointNumber number;
  Location at;
};

/// `place` says where such points lie, and `remedy` what else than dropping them would help.
void exclude_strays(Draft& draft, const std::function<bool(const Point&)>& is_stray, bool may_drop,
                    const std::string& place, std::string_view remedy) {
  constexpr std::size_t shown = 5;
  const PointSlice& slice = draft.slice;
  std::vector<StrayPoint> strays;
  std::int64_t count = 0;
  for (PointNumber row = 0; row < slice.points.size(); ++row) {
    const Point& point = slice.points[row];
    if (!is_stray(point)) continue;
    ++count;
    if (strays.size() < shown) strays.push_back({slice.first + row, {point.x, point.y}});
  }
  count = draft.world.sum(count);
  if (count == 0) return;
  strays = draft.world.gather(strays);
  draft.world.on_root([&] {
    std::vector<std::string> items;
    for (const StrayPoint& stray : strays) {
      const std::string name =
          slice.rows.names.empty() ? "" : in_quotes(slice.rows.names[stray.number]) + " at ";
      items.push_back(fmt::format("{}{}({:.10g}, {:.10g})", may_drop ? "" : draft.where(stray.number) + ": ",
                                  name, stray.at.x, stray.at.y));
    }
    if (may_drop) {
      draft.pattern.notes.push_back(
          fmt::format("Dropped {} {}: {}.", count_of(count, "point"), place, listed(items, shown, count)));
      return;
    }
    const std::string first = items.front();
    items.erase(items.begin());
    const std::string others = count == 1 ? "" : ", and so does " + listed(items, shown - 1, count - 1);
    throw InputError(fmt::format("{} lies {}{}; {}, or give --drop-outside", first, place, others, remedy));
  });
  drop_points(draft, is_stray);
}

}  // namespace

void exclude_points_outside(Draft& draft, bool may_drop) {
  const Window window = draft.pattern.window;
  exclude_strays(
      draft,
      [&](const Point& point) {
        return !window.contains({point.x, point.y});
      },
      may_drop, fmt::format("outside the window ({})", describe_extent(window.bounds())),
      "widen the window with --buffer");
}

void exclude_points_off_raster(Draft& draft, double margin, bool may_drop) {
  const Raster& raster = draft.pattern.density.raster;
  const Box extent = widened(raster.extent(), margin + raster.pixel * 1e-6);
  const auto is_off = [&](const Point& point) {
    return !covers(extent, {point.x, point.y}) || raster.at(point.x, point.y) <= 0;
  };
  exclude_strays(draft, is_off, may_drop, "where the density raster is 0 or has no data",
                 "extend the raster");
}

}  // namespace compclust

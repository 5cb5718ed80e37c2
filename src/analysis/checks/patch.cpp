#include "analysis/checks/patch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>

#include "spatial/hashing.hpp"

namespace compclust {
namespace {

struct TileCutter {
  const std::vector<Point>& points;
  std::size_t most_points;
  double least_side;
  std::vector<std::uint32_t> tile_of = std::vector<std::uint32_t>(points.size());
  std::uint32_t tiles = 0;

  void cut(std::span<PointNumber> members) {
    const auto extent = [&](double Point::*axis) {
      const auto ends = std::ranges::minmax(members, {}, [&](PointNumber at) { return points[at].*axis; });
      return points[ends.max].*axis - points[ends.min].*axis;
    };
    const double width = extent(&Point::x);
    const double height = extent(&Point::y);
    if (members.size() <= most_points || std::max(width, height) < 2 * least_side) {
      for (const PointNumber member : members) tile_of[member] = tiles;
      ++tiles;
      return;
    }
    // Rows are often sorted by type, so their order must not break ties.
    const auto key = [&](PointNumber at) {
      const Point& point = points[at];
      return width > height ? std::tuple(point.x, point.y, scramble(at))
                            : std::tuple(point.y, point.x, scramble(at));
    };
    const std::size_t half = members.size() / 2;
    std::ranges::nth_element(members, members.begin() + half, {}, key);
    cut(members.first(half));
    cut(members.subspan(half));
  }
};

}  // namespace

std::vector<Patch> cut_into_tiles(const Patch& whole, std::size_t most_points, double least_side) {
  const auto group_of = [&whole](PointNumber at) { return whole.points[at].group; };
  std::vector<PointNumber> order(whole.points.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(order, {}, group_of)) std::ranges::sort(order, {}, group_of);
  TileCutter cutter{whole.points, most_points, least_side};
  for (auto first = order.begin(); first != order.end();) {
    const auto end = std::ranges::upper_bound(first, order.end(), group_of(*first), {}, group_of);
    cutter.cut({first, end});
    first = end;
  }

  std::vector<Patch> tiles(cutter.tiles);
  std::vector<PointNumber> place(whole.points.size());
  for (std::size_t at = 0; at < whole.points.size(); ++at) {
    Patch& tile = tiles[cutter.tile_of[at]];
    place[at] = tile.points.size();
    tile.points.push_back(whole.points[at]);
    tile.measurements.push_back(whole.measurements[at]);
    tile.intensities.push_back(whole.intensities[at]);
  }
  for (const LinkProbability& link : whole.links) {
    if (cutter.tile_of[link.a] == cutter.tile_of[link.b])
      tiles[cutter.tile_of[link.a]].links.push_back({place[link.a], place[link.b], link.probability});
  }
  return tiles;
}

double radius_holding(const std::vector<Patch>& tiles, double neighbours) {
  constexpr std::size_t probes = 48;
  std::size_t points = 0;
  for (const Patch& tile : tiles) points += tile.points.size();
  const std::size_t stride = std::max<std::size_t>(1, points / probes);
  std::vector<double> squares;
  double probed = 0;
  std::size_t next = stride / 2;
  for (const Patch& tile : tiles) {
    for (; next < tile.points.size(); next += stride, ++probed) {
      for (std::size_t other = 0; other < tile.points.size(); ++other) {
        if (const double square = squared_length(tile.displacement(next, other)); square > 0)
          squares.push_back(square);
      }
    }
    next -= tile.points.size();
  }
  if (squares.empty()) return 0;
  const auto wanted = squares.begin() + std::min<std::size_t>(probed * neighbours, squares.size() / 4);
  std::ranges::nth_element(squares, wanted);
  return std::sqrt(*wanted);
}

ComparedTypes::ComparedTypes(const std::vector<Patch>& tiles, std::size_t types)
    : counts_(types), types_(types) {
  for (const Patch& tile : tiles) {
    for (const Point& point : tile.points) ++counts_[point.type];
  }
  std::iota(types_.begin(), types_.end(), 0);
  std::ranges::stable_sort(types_, std::greater(), [this](TypeIndex type) { return counts_[type]; });
  types_.resize(std::min(types, most));
  std::ranges::sort(types_);
  places_.assign(types, size());
  for (std::size_t place = 0; place < size(); ++place) places_[types_[place]] = place;
}

}  // namespace compclust

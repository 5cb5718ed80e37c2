#include "spatial/offset_rings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <numeric>
#include <tuple>
#include <utility>

#include "spatial/rim.hpp"
#include "spatial/rings.hpp"

namespace compclust {
namespace {

constexpr auto no_line = std::numeric_limits<std::uint32_t>::max();

/// Douglas and Peucker's rule, in stretches short enough to bound its worst case. At least two edges stay.
Ring thinned(const Ring& ring, double tolerance) {
  const std::size_t stretch = std::min<std::size_t>(256, ring.size() / 2);
  Ring kept{ring.front()};
  std::vector<std::size_t> ends;
  for (std::size_t from = 0; from + 1 < ring.size();) {
    if (ends.empty()) ends.push_back(std::min(from + stretch, ring.size() - 1));
    const std::size_t to = ends.back();
    std::size_t farthest = from;
    double largest = ring[from] == ring[to] ? 0 : tolerance * tolerance;
    for (std::size_t at = from + 1; at < to; ++at) {
      const double square = squared_distance_to_segment(ring[at], ring[from], ring[to]);
      if (square <= largest) continue;
      largest = square;
      farthest = at;
    }
    if (farthest != from) {
      ends.push_back(farthest);
      continue;
    }
    kept.push_back(ring[to]);
    from = to;
    ends.pop_back();
  }
  return kept;
}

/// Lines, end to end.
struct RimLines {
  std::vector<Location> vertices;
  std::vector<std::size_t> starts{0};

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  [[nodiscard]] Location first(std::uint32_t line) const { return vertices[starts[line]]; }
  [[nodiscard]] Location last(std::uint32_t line) const { return vertices[starts[line + 1] - 1]; }
};

RimLines visible_rims(const std::vector<Ring>& rings, double radius, double step) {
  std::vector<Segment> edges;
  for (const Ring& ring : rings) {
    for (std::size_t at = 1; at < ring.size(); ++at)
      edges.push_back({ring[at - 1], ring[at], static_cast<std::uint32_t>(edges.size())});
  }
  const SegmentTree tree(std::move(edges));
  RimLines lines;
  Rim rim(radius);
  const auto keep_visible = [&] {
    rim.hide_by(tree);
    for (const Ring& line : rim.visible_lines(step)) {
      lines.vertices.insert(lines.vertices.end(), line.begin(), line.end());
      lines.starts.push_back(lines.vertices.size());
    }
  };
  std::uint32_t number = 0;
  for (const Ring& ring : rings) {
    Segment before{ring[ring.size() - 2], ring.back(), static_cast<std::uint32_t>(number + ring.size() - 2)};
    for (std::size_t at = 1; at < ring.size(); ++at) {
      const Segment edge{ring[at - 1], ring[at], number++};
      rim.set_around(before, edge);
      keep_visible();
      // Both sides, since thinning can turn a sliver inside out.
      for (const Segment& side : {edge, Segment{edge.to, edge.from, edge.number}}) {
        rim.set_beside(side);
        keep_visible();
      }
      before = edge;
    }
  }
  return lines;
}

/// Gives lines that have no next one yet the nearest of the `unclaimed` ones that starts within `gap`.
void join_within(const RimLines& lines, double gap, std::vector<std::uint32_t>& unclaimed,
                 std::vector<std::uint32_t>& next) {
  using Start = std::tuple<double, double, std::uint32_t>;  // Strip, y and line.
  const auto strip_of = [&](Location at) { return std::floor((at.x - lines.first(0).x) / gap); };
  std::vector<Start> starts;
  starts.reserve(unclaimed.size());
  for (const std::uint32_t line : unclaimed)
    starts.emplace_back(strip_of(lines.first(line)), lines.first(line).y, line);
  std::ranges::sort(starts);
  std::vector<bool> is_claimed(lines.size());
  for (std::uint32_t line = 0; line < lines.size(); ++line) {
    if (next[line] != no_line) continue;
    const Location end = lines.last(line);
    double least = gap * gap;
    for (const double shift : {-1.0, 0.0, 1.0}) {
      const double strip = strip_of(end) + shift;
      for (auto start = std::ranges::lower_bound(starts, Start{strip, end.y - gap, 0});
           start != starts.end() && *start < Start{strip, end.y + gap, no_line}; ++start) {
        const std::uint32_t other = std::get<2>(*start);
        const double square = squared_distance(end, lines.first(other));
        if (is_claimed[other] || square > least) continue;
        least = square;
        next[line] = other;
      }
    }
    if (next[line] != no_line) is_claimed[next[line]] = true;
  }
  std::erase_if(unclaimed, [&](std::uint32_t line) { return is_claimed[line]; });
}

/// Each line ends where another starts, but for rounding. Where several meet, any pairing bounds the same
/// region.
std::vector<Ring> joined(const RimLines& lines, double radius) {
  std::vector<std::uint32_t> next(lines.size(), no_line);
  std::vector<std::uint32_t> unclaimed(lines.size());
  std::iota(unclaimed.begin(), unclaimed.end(), 0);
  for (double gap = 1e-8 * radius; !unclaimed.empty(); gap *= 8) join_within(lines, gap, unclaimed, next);
  std::vector<Ring> rings;
  for (std::uint32_t first = 0; first < lines.size(); ++first) {
    if (next[first] == no_line) continue;
    Ring ring;
    for (std::uint32_t line = first; next[line] != no_line; line = std::exchange(next[line], no_line))
      ring.insert(ring.end(), &lines.vertices[lines.starts[line]],
                  &lines.vertices[lines.starts[line + 1] - 1]);
    ring.push_back(ring.front());
    if (std::abs(signed_area(ring)) > 1e-8 * radius * radius) rings.push_back(std::move(ring));
  }
  return rings;
}

}  // namespace

std::vector<Ring> offset_rings(const std::vector<Polygon>& polygons, double distance) {
  constexpr double tolerance = 0.0005;
  constexpr double step = 2 * std::numbers::pi / 64;
  // This makes up for the thinning, and for what chords cut off an arc.
  const double radius = distance * (1 + tolerance) / std::cos(step / 2);
  std::vector<Ring> rings;
  for_each_ring(polygons, [&](const Ring& ring) { rings.push_back(thinned(ring, tolerance * distance)); });
  return joined(visible_rims(rings, radius, step), radius);
}

}  // namespace compclust

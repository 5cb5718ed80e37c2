#include "spatial/ring_nesting.hpp"

#include <algorithm>
#include <cmath>
#include <compare>
#include <iterator>
#include <limits>
#include <set>

namespace compclust {
namespace {

/// Whole numbers, as fine as a double, make every test exact. The sweep meets them in their order.
struct SweepPoint {
  std::int64_t x;
  std::int64_t y;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 that an ordering is compared with for a pointer.
  auto operator<=>(const SweepPoint&) const = default;
};

struct SweepEdge {
  SweepPoint first;
  SweepPoint last;
  std::uint32_t ring;
  bool is_inside_above;
};

/// 1 if the direction from `c` to `d` lies to the left of the edge's, -1 to the right, else 0.
int turn_from(const SweepEdge& edge, SweepPoint c, SweepPoint d) {
  __extension__ using Wide = __int128;
  const Wide area =
      Wide{edge.last.x - edge.first.x} * (d.y - c.y) - Wide{edge.last.y - edge.first.y} * (d.x - c.x);
  return (area > 0) - (area < 0);
}

/// 1 if the point is above the edge's line, -1 below, else 0.
int side_of(const SweepEdge& edge, SweepPoint point) { return turn_from(edge, edge.first, point); }

bool edges_cross(const SweepEdge& a, const SweepEdge& b) {
  return side_of(a, b.first) * side_of(a, b.last) < 0 && side_of(b, a.first) * side_of(b, a.last) < 0;
}

/// From the bottom up, just after the sweep's point. Of two edges compared, one always passes through it.
struct SweepOrder {
  using is_transparent = void;
  const SweepPoint* now;

  bool operator()(const SweepEdge* a, const SweepEdge* b) const {
    const int above_a = side_of(*a, *now);
    const int above_b = side_of(*b, *now);
    return above_a != above_b ? above_a > above_b : turn_from(*a, b->first, b->last) > 0;
  }
  bool operator()(const SweepEdge* edge, SweepPoint point) const { return side_of(*edge, point) > 0; }
};

std::vector<SweepEdge> edges_in_sweep_order(const std::vector<const Ring*>& rings) {
  double largest = std::numeric_limits<double>::min();
  std::size_t count = 0;
  for (const Ring* ring : rings) {
    count += ring->size();
    for (const Location at : *ring) largest = std::max({largest, std::abs(at.x), std::abs(at.y)});
  }
  const int shift = 60 - std::ilogb(largest);
  const auto whole = [shift](Location at) {
    return SweepPoint{std::llround(std::ldexp(at.x, shift)), std::llround(std::ldexp(at.y, shift))};
  };
  std::vector<SweepEdge> edges;
  edges.reserve(count);
  for (std::uint32_t ring = 0; ring < rings.size(); ++ring) {
    SweepPoint from = whole(rings[ring]->front());
    for (const Location at : *rings[ring]) {
      const SweepPoint to = whole(at);
      if (from != to) edges.push_back({std::min(from, to), std::max(from, to), ring, from < to});
      from = to;
    }
  }
  std::ranges::sort(edges, {}, &SweepEdge::first);
  return edges;
}

class RingSweep {
 public:
  static constexpr auto unmet = std::numeric_limits<std::uint32_t>::max();

  explicit RingSweep(std::size_t rings) : outer_rings_(rings, unmet) {}

  /// Moves on to `point`, where the edges in `starting` begin. False if the rings have a fault there.
  bool pass(SweepPoint point, std::vector<const SweepEdge*>& starting) {
    now_ = point;
    auto above = cut_.lower_bound(point);
    for (; above != cut_.end() && side_of(**above, point) == 0; above = cut_.erase(above)) {
      if ((*above)->last != point) starting.push_back(*above);
    }
    const SweepEdge* below = above == cut_.begin() ? nullptr : *std::prev(above);
    std::ranges::sort(starting, cut_.key_comp());
    for (const SweepEdge* edge : starting) {
      const std::size_t size = cut_.size();
      cut_.insert(above, edge);
      if (cut_.size() == size || !may_be_neighbours(below, edge)) return false;
      std::uint32_t& outer = outer_rings_[edge->ring];
      if (outer == unmet)
        outer = below != nullptr && below->is_inside_above ? outer_rings_[below->ring] : edge->ring;
      below = edge;
    }
    return may_be_neighbours(below, above == cut_.end() ? nullptr : *above);
  }

  [[nodiscard]] const std::vector<std::uint32_t>& outer_rings() const { return outer_rings_; }

 private:
  /// Null stands for the outside, below or above everything.
  static bool may_be_neighbours(const SweepEdge* low, const SweepEdge* high) {
    const bool agree =
        (low != nullptr && low->is_inside_above) == (high != nullptr && !high->is_inside_above);
    return agree && (low == nullptr || high == nullptr || !edges_cross(*low, *high));
  }

  SweepPoint now_{};
  std::set<const SweepEdge*, SweepOrder> cut_{SweepOrder{&now_}};  ///< The edges that the sweep line cuts.
  std::vector<std::uint32_t> outer_rings_;
};

}  // namespace

std::optional<std::vector<std::uint32_t>> outer_rings_of(const std::vector<const Ring*>& rings) {
  const std::vector<SweepEdge> edges = edges_in_sweep_order(rings);
  // Each vertex ends an edge, or starts one, or both.
  std::vector<SweepPoint> ends(edges.size());
  std::ranges::transform(edges, ends.begin(), &SweepEdge::last);
  std::ranges::sort(ends);
  RingSweep sweep(rings.size());
  std::vector<const SweepEdge*> starting;
  auto edge = edges.begin();
  for (auto end = ends.begin(); end != ends.end();) {
    const SweepPoint point = edge == edges.end() ? *end : std::min(*end, edge->first);
    starting.clear();
    for (; edge != edges.end() && edge->first == point; ++edge) starting.push_back(&*edge);
    while (end != ends.end() && *end == point) ++end;
    if (!sweep.pass(point, starting)) return {};
  }
  if (std::ranges::count(sweep.outer_rings(), RingSweep::unmet) > 0) return {};
  return sweep.outer_rings();
}

}  // namespace compclust

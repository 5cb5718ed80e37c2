#include "analysis/kcross/strauss.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "spatial/cell_grid.hpp"

namespace compclust {
namespace {

/// Counts the points near a place while they come and go.
class NeighbourCounter {
 public:
  NeighbourCounter(std::span<const Point> points, const Box& bounds, double radius)
      : grid_(bounds, radius, points.size(), 1),
        squared_radius_(radius * radius),
        cells_(static_cast<std::size_t>(grid_.cells().columns()) * grid_.cells().rows()) {
    for (const Point& point : points) add(point);
  }

  void add(const Point& point) { cells_[number(grid_.cell_of(point.x, point.y))].push_back(point); }

  void remove(const Point& point) {
    std::vector<Point>& cell = cells_[number(grid_.cell_of(point.x, point.y))];
    cell.erase(std::ranges::find(cell, point));
  }

  [[nodiscard]] int near(const Point& place) const {
    const Cell middle = grid_.cell_of(place.x, place.y);
    const CellBox around =
        CellBox{middle.column, middle.row, middle.column + 1, middle.row + 1}.widened(1).within(
            grid_.cells());
    int count = 0;
    for (int row = around.row0; row < around.row1; ++row) {
      for (int column = around.column0; column < around.column1; ++column) {
        for (const Point& point : cells_[number({column, row})]) {
          count += std::pow(point.x - place.x, 2) + std::pow(point.y - place.y, 2) <= squared_radius_ ? 1 : 0;
        }
      }
    }
    return count;
  }

 private:
  [[nodiscard]] std::size_t number(Cell cell) const {
    return static_cast<std::size_t>(cell.row) * grid_.cells().columns() + cell.column;
  }

  CellGrid grid_;
  double squared_radius_;
  std::vector<std::vector<Point>> cells_;
};

/// What one type's pseudolikelihood depends on, at one radius. The probes stand in for the points in turn.
struct NeighbourTally {
  NeighbourTally(std::span<const Point> observed, std::span<const Point> probes, const Box& bounds,
                 double radius)
      : points(static_cast<double>(observed.size())) {
    NeighbourCounter others(observed, bounds, radius);
    for (std::size_t i = 0; i < observed.size(); ++i) {
      others.remove(observed[i]);
      neighbours += others.near(observed[i]);
      for (std::size_t probe = i; probe < probes.size(); probe += observed.size()) {
        const auto count = static_cast<std::size_t>(others.near(probes[probe]));
        if (count >= probe_shares.size()) probe_shares.resize(count + 1);
        probe_shares[count] += 1 / static_cast<double>(probes.size());
      }
      others.add(observed[i]);
    }
  }

  /// Σ log(γ^t(x) / ∫ γ^t(u) λ(u) du), where t counts neighbours among the points other than x.
  [[nodiscard]] double log_pseudolikelihood(double gamma) const {
    double integral = probe_shares[0];
    for (std::size_t count = 1; count < probe_shares.size(); ++count) {
      integral += probe_shares[count] * std::pow(gamma, count);
    }
    if (integral == 0) return -std::numeric_limits<double>::infinity();
    return (neighbours > 0 ? neighbours * std::log(gamma) : 0) - points * std::log(integral);
  }

  double points;
  double neighbours = 0;
  std::vector<double> probe_shares;  ///< By the number of a probe's neighbours.
};

}  // namespace

void repel(std::span<Point> points, const Strauss& strauss, const Box& bounds,
           const std::function<Point(std::size_t)>& propose, Random& random) {
  // A proposal does not depend on the point that it replaces, so one acceptance forgets that point's start.
  constexpr int sweeps = 20;
  NeighbourCounter counter(points, bounds, strauss.radius);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      Point& point = points[i];
      counter.remove(point);
      const Point proposal = propose(i);
      const int gained = counter.near(proposal) - counter.near(point);
      if (gained <= 0 || random.uniform() < std::pow(strauss.gamma, gained)) point = proposal;
      counter.add(point);
    }
  }
}

void StraussFit::add(std::span<const Point> points, const TypeIntensities& intensities, Random& random) {
  std::vector<Point> probes((least_probes_ / points.size() + 2) * points.size());
  for (std::size_t i = 0; i < probes.size(); ++i)
    probes[i] = intensities.draw(points[i % points.size()], random);
  auto score = scores_.begin();
  for (const double radius : radii_) {
    const NeighbourTally tally(points, probes, intensities.bounds(), radius);
    for (const double gamma : gammas_) *score++ += tally.log_pseudolikelihood(gamma);
  }
}

Strauss StraussFit::best() const {
  const auto best = static_cast<std::size_t>(std::ranges::max_element(scores_) - scores_.begin());
  return {radii_[best / gammas_.size()], gammas_[best % gammas_.size()]};
}

}  // namespace compclust

#include "sampler/plan/geometry_planner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "model/truncation.hpp"
#include "sampler/plan/settings.hpp"
#include "spatial/hashing.hpp"

namespace compclust {

namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr int usual_block_side = 4;
/// Cutting a smaller one costs a sixth of its speed, and its sweeps are too short to share between ranks.
constexpr double largest_uncut_pattern = 2000;

/// Larger blocks freeze fewer clusters and fill the vectors of each type, but leave fewer to share out.
double usual_block_points(const PatternInfo& pattern) {
  return std::clamp(64.0 * static_cast<double>(pattern.types.size()), 512.0, 4096.0);
}

bool is_divisible(const RunHeader& run) {
  const bool fills_blocks =
      block_cells(run.settings) > 0 ||
      run.pattern.point_count > std::max(largest_uncut_pattern, usual_block_points(run.pattern));
  return fills_blocks && std::isfinite(run.settings.r_max) && run.priors.partition == PartitionPrior::poisson;
}

}  // namespace

GeometryPlanner::GeometryPlanner(const Communicator& world, const PointSlice& slice, std::uint64_t points)
    : points_(points) {
  // Enough for some hundreds of close pairs at any size.
  const double share = (4096 + 8 * std::sqrt(points)) / static_cast<double>(points);
  std::array<double, 4> extremes{-unbounded, -unbounded, -unbounded, -unbounded};
  PointNumber number = slice.first;
  for (const Point& point : slice.points) {
    extremes = {std::max(extremes[0], -point.x), std::max(extremes[1], -point.y),
                std::max(extremes[2], point.x), std::max(extremes[3], point.y)};
    if (static_cast<double>(scramble(number)) * 0x1p-64 < share) sample_.push_back(site_of(point, number));
    ++number;
  }
  world.max(extremes);
  bounds_ = {-extremes[0], -extremes[1], extremes[2], extremes[3]};
  sample_ = world.all_gather(sample_);
}

/// A little more than any distance between two points.
double GeometryPlanner::diameter() const {
  const double diagonal = std::hypot(bounds_.width(), bounds_.height());
  return diagonal > 0 ? 1.001 * diagonal : 1;
}

double GeometryPlanner::neighbours_within(double radius, double most) const {
  const auto size = static_cast<double>(sample_.size());
  const double each = static_cast<double>(points_ - 1) / (size * (size - 1));
  const CellGrid grid(bounds_, std::min(radius, diameter()), sample_.size(), 2);
  const std::vector<std::uint32_t> counts =
      SiteMap(sample_, grid, grid.cells(), radius)
          .count_neighbours(static_cast<std::uint64_t>(std::min(most / each, 1e18)));
  return counts.empty() ? unbounded : each * std::accumulate(counts.begin(), counts.end(), 0.0);
}

double GeometryPlanner::neighbours_within(double radius) const {
  return neighbours_within(radius, unbounded);
}

double GeometryPlanner::radius_with(double neighbours) const {
  double low = diameter() * 1e-9;
  double high = diameter();
  if (neighbours_within(high, neighbours) <= neighbours) return high;
  while (high > low * 1.01) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (neighbours_within(middle, neighbours) <= neighbours ? low : high) = middle;
  }
  // On a coarse lattice `low` may stop just short of every neighbour.
  return neighbours_within(low, neighbours) > 0 ? low : high;
}

double GeometryPlanner::radius_for(double high_sigma, const RunSettings& settings) const {
  const double wanted = std::min(radius_in_sigmas * high_sigma, diameter());
  const double budget = neighbour_budget(settings);
  return neighbours_within(wanted, budget) <= budget ? wanted : std::min(wanted, radius_with(budget));
}

double GeometryPlanner::first_radius(const RunSettings& settings, const Priors& priors) const {
  if (!settings.r_max_is_automatic) return settings.r_max;
  const double widest = radius_for(priors.fixed_sigma.value_or(priors.sigma_max), settings);
  if (priors.fixed_sigma) return widest;
  // A large pattern starts narrow, to spare memory; warm-up widens the radius if σ asks for it.
  const double affordable = std::max(12.0, 1e6 / static_cast<double>(points_));
  return affordable < neighbour_budget(settings) ? std::min(widest, radius_with(affordable)) : widest;
}

Geometry GeometryPlanner::geometry(const RunHeader& run) const {
  Geometry geometry;
  geometry.radius = run.settings.r_max;
  geometry.longest_link = std::min(geometry.radius, diameter());
  geometry.neighbour_limit = std::max<std::uint64_t>(200'000'000, 500 * points_);
  const int chosen_side = block_cells(run.settings);
  geometry.block_side = chosen_side > 0 ? chosen_side : usual_block_side;
  if (is_divisible(run)) {
    const double points_per_cell =
        chosen_side > 0 ? 2 : usual_block_points(run.pattern) / (usual_block_side * usual_block_side);
    geometry.grid = CellGrid(bounds_, geometry.longest_link, points_, points_per_cell);
  }
  return geometry;
}

Workload workload_of(const RunHeader& run) {
  return {run.settings.chains, replica_count(run.settings), run.pattern.point_count, is_divisible(run),
          block_cells(run.settings) > 0};
}

Closeness measure_closeness(const Domain& domain) {
  const SiteMap& sites = domain.sites();
  const double reach = domain.geometry().longest_link;
  std::array<double, 2> least{reach, unbounded};
  sites.for_each_in(domain.region(), [&](SiteIndex index) {
    const Site& site = sites[index];
    // Smaller steps are the rounding of doubles, not of the data.
    const double noise = 1e-12 * (std::abs(site.x) + std::abs(site.y));
    const auto neighbours = sites.neighbours(index);
    for (const SiteIndex other : neighbours.first(std::min<std::size_t>(8, neighbours.size()))) {
      least[0] = std::min(least[0], std::sqrt(squared_distance(site, sites[other])));
      for (const double step : {std::abs(site.x - sites[other].x), std::abs(site.y - sites[other].y)}) {
        if (step > noise) least[1] = std::min(least[1], step);
      }
    }
  });
  domain.subteam().min(least);
  return {least[0], std::isfinite(least[1]) ? least[1] : 0};
}

}  // namespace compclust

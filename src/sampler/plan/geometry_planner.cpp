#include "sampler/plan/geometry_planner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "analysis/series.hpp"
#include "model/truncation.hpp"
#include "sampler/plan/settings.hpp"
#include "spatial/hashing.hpp"

namespace compclust {

namespace {

constexpr double unbounded = std::numeric_limits<double>::infinity();
constexpr int usual_block_side = 4;
constexpr double cheap_neighbours = 2;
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
  return fills_blocks && (std::isfinite(run.settings.r_max) || !run.pattern.groups.empty()) &&
         run.priors.partition == PartitionPrior::poisson;
}

}  // namespace

GeometryPlanner::GeometryPlanner(const Communicator& world, const PointSlice& slice,
                                 const PatternInfo& pattern)
    : points_(pattern.point_count),
      extents_(extents_of(slice.points, std::max<std::size_t>(1, pattern.groups.size()))) {
  std::vector<double> extremes;
  extremes.reserve(4 * extents_.size());
  for (const auto& [box, points] : extents_)
    extremes.insert(extremes.end(), {-box.x0, -box.y0, box.x1, box.y1});
  world.max(extremes);
  for (std::size_t group = 0; group < extents_.size(); ++group) {
    const Box box{-extremes[4 * group], -extremes[4 * group + 1], extremes[4 * group + 2],
                  extremes[4 * group + 3]};
    extents_[group] = {
        box, static_cast<double>(pattern.groups.empty() ? points_ : pattern.groups[group].point_count)};
    diameter_ = std::max(diameter_, 1.001 * std::hypot(box.width(), box.height()));
  }
  if (diameter_ == 0) diameter_ = 1;

  // Enough for some hundreds of close pairs at any size.
  const double share = (4096 + 8 * std::sqrt(points_)) / static_cast<double>(points_);
  std::vector<double> errors;
  for (std::size_t row = 0; row < slice.points.size(); ++row) {
    if (pattern.has_errors) largest_error_ = std::max(largest_error_, slice.measurements[row].error);
    if (static_cast<double>(scramble(slice.first + row)) * 0x1p-64 >= share) continue;
    sample_.push_back(site_of(slice.points[row], slice.first + row));
    if (pattern.has_errors) errors.push_back(slice.measurements[row].error);
  }
  sample_ = world.all_gather(sample_);
  errors = world.all_gather(errors);
  std::ranges::sort(errors);
  if (!errors.empty()) usual_error_ = quantile(errors, 0.95);
  largest_error_ = world.max(largest_error_);
}

CellGrid GeometryPlanner::cells(double radius, double share, double points_per_cell) const {
  return {extents_, std::min(radius, diameter_), points_per_cell / share};
}

double GeometryPlanner::neighbours_within(double radius, double most) const {
  const auto size = static_cast<double>(sample_.size());
  const double each = static_cast<double>(points_ - 1) / (size * (size - 1));
  const CellGrid grid = cells(radius, size / static_cast<double>(points_), 2);
  const std::vector<std::uint32_t> counts =
      SiteMap(sample_, grid, grid.cells(), radius)
          .count_neighbours(static_cast<std::uint64_t>(std::min(most / each, 1e18)));
  return counts.empty() ? unbounded : each * std::accumulate(counts.begin(), counts.end(), 0.0);
}

double GeometryPlanner::neighbours_within(double radius) const {
  return neighbours_within(radius, unbounded);
}

double GeometryPlanner::radius_with(double neighbours) const {
  double low = diameter_ * 1e-9;
  double high = diameter_;
  if (neighbours_within(high, neighbours) <= neighbours) return high;
  while (high > low * 1.01) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (neighbours_within(middle, neighbours) <= neighbours ? low : high) = middle;
  }
  // On a coarse lattice `low` may stop just short of every neighbour.
  return neighbours_within(low, neighbours) > 0 ? low : high;
}

double GeometryPlanner::radius_for(double high_reach, const RunSettings& settings) const {
  const auto reach_with = [&](double error) {
    const double beyond = std::max(0.0, high_reach - offset_span_);
    return std::min(offset_span_ + std::hypot(beyond, radius_in_errors * error), diameter_);
  };
  double wanted = reach_with(usual_error_);
  // The few points with larger errors are covered only as far as that costs next to nothing.
  if (largest_error_ > usual_error_)
    wanted = std::clamp(radius_with(cheap_neighbours), wanted, reach_with(largest_error_));
  const double budget = neighbour_budget(settings);
  return neighbours_within(wanted, budget) <= budget ? wanted
                                                     : std::min(wanted, offset_span_ + radius_with(budget));
}

double GeometryPlanner::first_radius(const RunSettings& settings, const Priors& priors) const {
  if (!settings.r_max_is_automatic) return settings.r_max;
  const double widest =
      radius_for(offset_span_ + radius_in_sigmas * priors.fixed_sigma.value_or(priors.sigma_max), settings);
  if (priors.fixed_sigma) return widest;
  // A large pattern starts narrow, to spare memory; warm-up widens the radius if σ asks for it.
  const double affordable = std::max(12.0, 1e6 / static_cast<double>(points_));
  return affordable < neighbour_budget(settings) ? std::min(widest, offset_span_ + radius_with(affordable))
                                                 : widest;
}

Geometry GeometryPlanner::geometry(const RunHeader& run) const {
  Geometry geometry;
  geometry.radius = run.settings.r_max;
  geometry.longest_link = std::min(geometry.radius, diameter_);
  geometry.neighbour_limit = std::max<std::uint64_t>(200'000'000, 500 * points_);
  const int chosen_side = block_cells(run.settings);
  geometry.block_side = chosen_side > 0 ? chosen_side : usual_block_side;
  if (is_divisible(run)) {
    const double points_per_cell =
        chosen_side > 0 ? 2 : usual_block_points(run.pattern) / (usual_block_side * usual_block_side);
    geometry.grid = cells(geometry.radius, 1, points_per_cell);
  } else {
    // A cell for each group, and one block of them all.
    geometry.grid = cells(unbounded, 1, static_cast<double>(points_));
    geometry.block_side =
        std::max({geometry.block_side, geometry.grid.cells().columns(), geometry.grid.cells().rows()});
  }
  return geometry;
}

Workload workload_of(const RunHeader& run) {
  return {run.settings.chains, replica_count(run.settings), run.pattern.point_count, is_divisible(run),
          block_cells(run.settings) > 0};
}

Closeness measure_closeness(const Domain& domain, bool along_z) {
  const SiteMap& sites = domain.sites();
  const auto place = [&](SiteIndex index) {
    return along_z ? Location{sites.measurement(index).z, 0} : Location(sites[index]);
  };
  const auto error = [&](SiteIndex index) {
    return along_z ? sites.measurement(index).z_error : sites.measurement(index).error;
  };
  std::array<double, 2> least{domain.geometry().longest_link, unbounded};
  sites.for_each_in(domain.region(), [&](SiteIndex index) {
    const Location at = place(index);
    // Smaller steps are the rounding of doubles, not of the data.
    const double noise = 1e-12 * (std::abs(at.x) + std::abs(at.y));
    const auto neighbours = sites.neighbours(index);
    for (const SiteIndex other : neighbours.first(std::min<std::size_t>(8, neighbours.size()))) {
      const Location gap = at - place(other);
      least[0] = std::min(least[0], std::sqrt(squared_length(gap)) + error(index) + error(other));
      for (const double step : {std::abs(gap.x), std::abs(gap.y)}) {
        if (step > noise) least[1] = std::min(least[1], step);
      }
    }
  });
  domain.subteam().min(least);
  return {least[0], std::isfinite(least[1]) ? least[1] : 0};
}

}  // namespace compclust

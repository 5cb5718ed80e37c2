#include "spatial/smoothing/group_density.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/coverage.hpp"

namespace compclust {
namespace {

/// Calls visit(centre, index) for each pixel.
void for_each_pixel_centre(const Raster& raster, auto visit) {
  std::size_t index = 0;
  for (int row = 0; row < raster.rows; ++row) {
    for (int column = 0; column < raster.columns; ++column) {
      visit(Location{raster.corner.x + (column + 0.5) * raster.pixel,
                     raster.corner.y + (row + 0.5) * raster.pixel},
            index++);
    }
  }
}

/// The same density on larger pixels, again with the integral 1 over the window.
Raster coarsened(const Raster& fine, double pixel, const Window& window) {
  const Box box = window.bounds();
  const auto across = [&](double length) { return std::max(2, static_cast<int>(length / pixel) + 2); };
  Raster coarse{
      {box.x0 - pixel / 2, box.y0 - pixel / 2}, pixel, across(box.width()), across(box.height()), {}};
  coarse.values.resize(static_cast<std::size_t>(coarse.columns) * coarse.rows);
  for_each_pixel_centre(coarse,
                        [&](Location at, std::size_t index) { coarse.values[index] = fine.at(at.x, at.y); });
  const Raster coverage = window_coverage(window, fine.pixel);
  double mass = 0;
  for_each_pixel_centre(coverage, [&](Location at, std::size_t index) {
    mass += coverage.values[index] * coarse.at(at.x, at.y) * coverage.pixel * coverage.pixel;
  });
  for (double& value : coarse.values) value /= mass;
  return coarse;
}

}  // namespace

GroupSmoother::GroupSmoother(const SharedPoints& pattern, const std::vector<Group>& groups, int rank,
                             int ranks)
    : sum_(pattern.sum), rank_(rank), ranks_(ranks) {
  for (GroupIndex group = 0; group < groups.size(); ++group) {
    if (groups[group].point_count >= least_points)
      chosen_.push_back({group, groups[group].point_count, groups[group].window});
  }
  std::ranges::stable_sort(chosen_, std::greater(), &Chosen::count);
  if (chosen_.size() > most_groups) chosen_.erase(chosen_.begin() + most_groups, chosen_.end());
  std::vector<Chosen*> places(groups.size());
  for (Chosen& chosen : chosen_) {
    places[chosen.group] = &chosen;
    total_ += chosen.count;
  }
  for (const Point& point : pattern.points) {
    if (places[point.group] != nullptr) places[point.group]->points.push_back(point);
  }
}

SharedPoints GroupSmoother::shared(const Chosen& chosen) const {
  std::vector<std::int64_t> counts(ranks_);
  counts[rank_] = std::ssize(chosen.points);
  sum_(counts);
  const std::int64_t before = std::accumulate(counts.begin(), counts.begin() + rank_, std::int64_t{0});
  return {chosen.points, static_cast<PointNumber>(before), sum_};
}

double GroupSmoother::select_bandwidth(BandwidthRule rule, const Window& whole) const {
  constexpr double points_consulted = 200'000;
  if (chosen_.empty()) return flat_bandwidth(whole);
  const auto votes =
      static_cast<std::size_t>(std::clamp(points_consulted / chosen_.front().count, 3.0, 15.0));
  // The groups of evenly spaced points, so that a group's say follows its size.
  std::vector<double> choices;
  double passed = 0;
  for (const Chosen& chosen : chosen_) {
    passed += chosen.count;
    const auto due = static_cast<std::size_t>(std::lround(passed / total_ * static_cast<double>(votes)));
    if (due == choices.size()) continue;
    const double choice = compclust::select_bandwidth(shared(chosen), chosen.window, rule);
    choices.resize(due, choice >= flat_bandwidth(chosen.window) ? flat_bandwidth(whole) : choice);
  }
  std::ranges::sort(choices);
  return choices[(choices.size() - 1) / 2];
}

void GroupSmoother::set_densities(double bandwidth, std::vector<Group>& groups) const {
  constexpr double pixels_in_all = static_cast<double>(most_group_pixels) / 8;
  constexpr double pixels_per_bandwidth = 4;
  for (const Chosen& chosen : chosen_) {
    const Box box = chosen.window.bounds();
    const double allowance = std::max(pixels_in_all * chosen.count / total_, 256.0);
    const double finest =
        std::max(std::sqrt(box.width() * box.height() / allowance), (box.width() + box.height()) / allowance);
    Density density = kernel_density(shared(chosen), chosen.window, std::max(bandwidth, finest));
    const double pixel = std::max(
        finest, std::min(bandwidth / pixels_per_bandwidth, std::max(box.width(), box.height()) / 16));
    if (!density.is_uniform() && pixel > density.raster.pixel)
      density.raster = coarsened(density.raster, pixel, chosen.window);
    groups[chosen.group].density = std::move(density);
  }
}

}  // namespace compclust

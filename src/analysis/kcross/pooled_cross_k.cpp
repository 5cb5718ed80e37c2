#include "analysis/kcross/pooled_cross_k.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "compclust/error.hpp"
#include "spatial/close_pairs.hpp"

namespace compclust {
namespace {

/// Fewer points say too little about each type's intensity to be worth a raster.
constexpr std::size_t fewest_points_to_smooth = 100;

Box box_around(const PointsByType& by_type) {
  Box box{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const std::vector<Point>& points : by_type) {
    for (const Point& point : points) {
      box = {std::min(box.x0, point.x), std::min(box.y0, point.y), std::max(box.x1, point.x),
             std::max(box.y1, point.y)};
    }
  }
  return box;
}

/// Points that set their own window touch its four sides, and so lie further apart than points drawn in it.
/// Stretching uniform points to touch them too gives just that distribution.
void stretch_to(const Box& box, PointsByType& by_type) {
  const Box own = box_around(by_type);
  for (std::vector<Point>& points : by_type) {
    for (Point& point : points) {
      point.x = std::lerp(box.x0, box.x1, (point.x - own.x0) / own.width());
      point.y = std::lerp(box.y0, box.y1, (point.y - own.y0) / own.height());
    }
  }
}

}  // namespace

std::vector<Point> joined(const PointsByType& by_type) {
  std::vector<Point> all;
  for (const std::vector<Point>& points : by_type) all.insert(all.end(), points.begin(), points.end());
  return all;
}

std::vector<double> PooledCrossK::pooled_products(auto value_of) const {
  std::vector<double> products(type_pair_number(0, types_));
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    const PointsByType& present = observed_[group];
    std::vector<double> values;
    values.reserve(present.size());
    for (std::size_t b = 0; b < present.size(); ++b) {
      values.push_back(value_of(groups_[group], present[b]));
      for (std::size_t a = 0; a < b; ++a) {
        products[type_pair_number(present[a].front().type, present[b].front().type)] +=
            values[a] * values[b] * groups_[group].weight;
      }
    }
  }
  return products;
}

std::vector<Curve> PooledCrossK::pooled(auto fill) const {
  const bool pools = groups_.size() > 1;
  std::vector<Curve> k(pair_weights_.size(), Curve(distances().size()));
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    std::vector<Point> points;
    std::vector<double> intensities;
    fill(group, points, intensities);
    if (pools) {
      // This multiplies the group's K_ab by n_a n_b and its weight.
      std::vector<double> counts(types_);
      for (const Point& point : points) ++counts[point.type];
      for (std::size_t at = 0; at < points.size(); ++at)
        intensities[at] /= counts[points[at].type] * std::sqrt(groups_[group].weight);
    }
    groups_[group].estimator.add_increments(points, intensities, k);
  }
  for (std::size_t pair = 0; pair < k.size(); ++pair) {
    std::partial_sum(k[pair].begin(), k[pair].end(), k[pair].begin());
    if (!pools || pair_weights_[pair] == 0) continue;
    for (double& value : k[pair]) value /= pair_weights_[pair];
  }
  k.push_back(weighted_average(k, pair_weights_));
  return k;
}

PooledCrossK::PooledCrossK(const PatternInfo& pattern, std::span<const GroupPoints> groups, double bandwidth,
                           double max_distance, std::size_t steps)
    : types_(pattern.types.size()) {
  // Groups may be many, and hardly wider than the distances tested.
  constexpr EdgeCorrection for_groups{.lines = 64, .least_share = 0.25};
  const bool is_grouped = !pattern.groups.empty();
  // However small a window, it makes no more pairs close than there are.
  const double least_area = groups.size() > 1 ? std::numbers::pi * max_distance * max_distance : 0;
  unit_area_ = std::max(pattern.area() / static_cast<double>(groups.size()), least_area);
  groups_.reserve(groups.size());
  for (std::size_t at = 0; at < groups.size(); ++at) {
    const Window& window = is_grouped ? pattern.groups[at].window : pattern.window;
    const Density& density = is_grouped ? pattern.groups[at].density : pattern.density;
    const bool is_plain =
        is_grouped && density.is_uniform() && groups[at].points.size() < fewest_points_to_smooth;
    PointsByType& observed = observed_.emplace_back(split_by_type(groups[at].points));
    std::erase_if(observed, [](const std::vector<Point>& points) { return points.empty(); });
    groups_.push_back(
        {.intensities = TypeIntensities(window, density, is_plain ? 0 : bandwidth),
         .estimator = CrossK(window, max_distance, steps, is_grouped ? for_groups : EdgeCorrection()),
         .area = window.area(),
         .weight = unit_area_ / std::max(window.area(), least_area),
         .is_bounding_box = is_grouped && window.is_rectangle() && window.bounds() == box_around(observed)});
  }
  pair_weights_ = pooled_products(
      [](const Frame&, const std::vector<Point>& points) { return static_cast<double>(points.size()); });
  if (std::ranges::max(pair_weights_) == 0) {
    throw InputError(
        "no group holds points of two types, so there is nothing to test; check that --group-column names "
        "the images or plots, and not the types");
  }
}

bool PooledCrossK::smooths() const {
  return std::ranges::any_of(groups_, [](const Frame& frame) { return frame.intensities.are_smoothed(); });
}

PointsByGroup PooledCrossK::independent(const std::optional<Strauss>& strauss, Random random) const {
  PointsByGroup pattern(groups_.size());
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    const TypeIntensities& intensities = groups_[group].intensities;
    for (const std::vector<Point>& points : observed_[group]) {
      const auto draw = [&](std::size_t i) { return intensities.draw(points[i], random); };
      std::vector<Point>& drawn = pattern[group].emplace_back();
      drawn.reserve(points.size());
      for (std::size_t i = 0; i < points.size(); ++i) drawn.push_back(draw(i));
      if (strauss && strauss->gamma < 1) repel(drawn, *strauss, intensities.bounds(), draw, random);
    }
    if (groups_[group].is_bounding_box) stretch_to(intensities.bounds(), pattern[group]);
  }
  return pattern;
}

Strauss PooledCrossK::fit_strauss(std::span<const double> radii, std::span<const double> gammas,
                                  Random random) const {
  StraussFit fit(radii, gammas, std::max<std::size_t>(2000 / groups_.size(), 50));
  for (std::size_t group = 0; group < groups_.size(); ++group) {
    for (const std::vector<Point>& points : observed_[group])
      fit.add(points, groups_[group].intensities, random);
  }
  return fit.best();
}

std::vector<Curve> PooledCrossK::k_functions(const PointsByGroup& pattern) const {
  return pooled([&](std::size_t group, std::vector<Point>& points, std::vector<double>& intensities) {
    points = joined(pattern[group]);
    for (const std::vector<Point>& of_type : pattern[group]) {
      const std::vector<double> values = groups_[group].intensities.at(of_type);
      intensities.insert(intensities.end(), values.begin(), values.end());
    }
  });
}

std::vector<Curve> PooledCrossK::labelled_k_functions(std::optional<Random> random) const {
  return pooled([&](std::size_t group, std::vector<Point>& points, std::vector<double>& intensities) {
    points = joined(observed_[group]);
    for (const std::vector<Point>& of_type : observed_[group])
      intensities.insert(intensities.end(), of_type.size(),
                         static_cast<double>(of_type.size()) / groups_[group].area);
    for (std::size_t left = points.size(); random && left > 1; --left) {
      const std::size_t chosen = random->below(left);
      std::swap(points[chosen].type, points[left - 1].type);
      std::swap(intensities[chosen], intensities[left - 1]);
    }
  });
}

// L is a multiple of the root of a count of pairs, and the root of a Poisson count has a deviation of 1/2.
// Where weights are very uneven a type counts as fewer points, so that its heaviest pair moves L by at most
// four deviations, and rare accidents do not set the bar for all pairs of types.
std::vector<double> PooledCrossK::least_sd_of_l(bool is_labelled) const {
  std::vector<double> values = pooled_products([&](const Frame& frame, const std::vector<Point>& points) {
    const auto count = static_cast<double>(points.size());
    return is_labelled ? count
                       : std::min(count, 2 * frame.area * std::ranges::min(frame.intensities.at(points)));
  });
  values.push_back(std::accumulate(values.begin(), values.end(), 0.0));
  // Types that share no group have an L of 0 in every pattern, for which any deviation will do.
  for (double& value : values) value = value > 0 ? std::sqrt(unit_area_ / (std::numbers::pi * value)) / 2 : 1;
  return values;
}

}  // namespace compclust

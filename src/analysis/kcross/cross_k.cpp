#include "analysis/kcross/cross_k.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "spatial/close_pairs.hpp"

namespace compclust {

CrossK::CrossK(const Window& window, double max_distance, std::size_t steps, EdgeCorrection manner)
    : correction_(window, max_distance, manner),
      area_(window.area()),
      max_distance_(max_distance),
      steps_(steps) {}

Curve CrossK::distances() const {
  Curve r(steps_ + 1);
  for (std::size_t step = 0; step <= steps_; ++step) {
    r[step] = max_distance_ * static_cast<double>(step) / static_cast<double>(steps_);
  }
  return r;
}

void CrossK::add_increments(std::span<const Point> points, std::span<const double> intensities,
                            std::span<Curve> rises) const {
  const double steps_per_unit = static_cast<double>(steps_) / max_distance_;
  ClosePairs(points, max_distance_).for_each([&](PointNumber i, PointNumber j, double squared_distance) {
    const Point& x = points[i];
    const Point& y = points[j];
    if (x.type == y.type) return;
    const auto step = static_cast<std::size_t>(std::ceil(std::sqrt(squared_distance) * steps_per_unit));
    rises[type_pair_number(std::min(x.type, y.type), std::max(x.type, y.type))][std::min(step, steps_)] +=
        correction_.weight(x.x - y.x, x.y - y.y) / (intensities[i] * area_ * intensities[j]);
  });
}

Curve weighted_average(std::span<const Curve> curves, std::span<const double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  Curve average(curves.front().size());
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    const double share = weights[curve] / total;
    for (std::size_t step = 0; step < average.size(); ++step) average[step] += share * curves[curve][step];
  }
  return average;
}

Curve l_function(Curve k) {
  for (double& value : k) value = std::sqrt(value * std::numbers::inv_pi);
  return k;
}

}  // namespace compclust

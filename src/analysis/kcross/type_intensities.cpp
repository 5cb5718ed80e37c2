#include "analysis/kcross/type_intensities.hpp"

#include <cmath>
#include <numbers>

namespace compclust {

TypeIntensities::TypeIntensities(const Window& window, const Density& density, double bandwidth)
    : window_(window),
      density_(&density),
      bandwidth_(bandwidth),
      base_(window, bandwidth > 0 ? Density{} : density) {
  if (bandwidth > 0) smoother_.emplace(window, bandwidth, 3);
}

// Diggle's estimate is the sum of the points' kernels, each cut to the window and scaled to 1. One draw from
// each kernel keeps a Poisson pattern Poisson. Kernels picked at random would make clumps that the data lack.
Point TypeIntensities::draw(const Point& observed, Random& random) const {
  const Location at = smoother_ ? draw_near(observed, random) : base_.draw(random);
  return {at.x, at.y, observed.type};
}

/// By rejection from the kernel or from the window, whichever is the smaller.
Location TypeIntensities::draw_near(const Point& centre, Random& random) const {
  const double twice_variance = 2 * bandwidth_ * bandwidth_;
  while (std::numbers::pi * twice_variance < window_.area()) {
    const Location at{centre.x + bandwidth_ * random.normal(), centre.y + bandwidth_ * random.normal()};
    if (window_.contains(at)) return at;
  }
  while (true) {
    const Location at = base_.draw(random);
    const double squared_distance = std::pow(at.x - centre.x, 2) + std::pow(at.y - centre.y, 2);
    if (random.uniform() < std::exp(-squared_distance / twice_variance)) return at;
  }
}

std::vector<double> TypeIntensities::at(std::span<const Point> points) const {
  // Keeps a lone point, which has next to no intensity from the others, from outweighing all the rest.
  constexpr double share_of_mean = 1.0 / 3;
  const double area = window_.area();
  std::vector<double> intensities;
  if (smoother_) {
    intensities = smoother_->leave_one_out(points);
    for (double& intensity : intensities)
      intensity += share_of_mean * static_cast<double>(points.size()) / area;
  } else {
    for (const Point& point : points) intensities.push_back((*density_)(point.x, point.y));
  }
  // Σ 1/λ estimates the window's area; making it exact takes much of the noise out of K.
  double estimate = 0;
  for (const double intensity : intensities) estimate += 1 / intensity;
  for (double& intensity : intensities) intensity *= estimate / area;
  return intensities;
}

}  // namespace compclust

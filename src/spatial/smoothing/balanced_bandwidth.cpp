// No cluster holds a type twice, so whatever draws equal types together is unevenness, and belongs in g.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "spatial/close_pairs.hpp"
#include "spatial/hashing.hpp"
#include "spatial/smoothing/bandwidth.hpp"

namespace compclust {
namespace {

/// The distance within which about this share of all pairs of points lie.
double pair_distance_quantile(std::span<const Point> sample, double share) {
  constexpr double most_points = 2000;
  std::vector<Location> few;
  std::vector<double> squares;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    if (static_cast<double>(scramble(at)) * 0x1p-64 * static_cast<double>(sample.size()) > most_points)
      continue;
    for (const Location& other : few) squares.push_back(squared_distance(location_of(sample[at]), other));
    few.push_back(location_of(sample[at]));
  }
  const auto place = squares.begin() + std::lround(share * static_cast<double>(squares.size() - 1));
  std::ranges::nth_element(squares, place);
  return std::sqrt(*place);
}

/// The close pairs of equal types, scored as the model would score them if they could be clusters.
class EqualPairs {
 public:
  explicit EqualPairs(std::span<const Point> sample);

  /// At each scale s, T is the mean over all pairs of equal types of φ_s(x − y) g((x + y) / 2) / (g(x) g(y)).
  /// It is at most 1 on average under the true g, and above 1 the likelihood favours clusters of that scale.
  /// This gives the largest T, each less so many of its standard errors.
  [[nodiscard]] double attraction(const Density& g, double standard_errors) const;

 private:
  struct Pair {
    Location a;
    Location b;
    double squared_distance = 0;
  };

  double all_pairs_ = 0;
  std::vector<Pair> close_;
  std::vector<double> scales_;  ///< Standard deviations of φ, falling.
};

EqualPairs::EqualPairs(std::span<const Point> sample) {
  constexpr double neighbours = 50;  // Of any type: half of what an automatic radius may hold.
  constexpr double most_pairs = 5e5;
  constexpr std::ptrdiff_t fewest_pairs = 30;
  constexpr int most_scales = 12;
  const std::vector<std::vector<Point>> by_type = split_by_type(sample);
  for (const std::vector<Point>& points : by_type) {
    const auto count = static_cast<double>(points.size());
    all_pairs_ += count * (count - 1) / 2;
  }
  if (all_pairs_ < fewest_pairs) return;
  const double reach = pair_distance_quantile(
      sample, std::min({neighbours / static_cast<double>(sample.size()), most_pairs / all_pairs_, 1.0}));
  if (reach == 0) return;
  for (const std::vector<Point>& points : by_type) {
    ClosePairs(points, reach).for_each([&](PointNumber i, PointNumber j, double squared_distance) {
      close_.push_back({location_of(points[i]), location_of(points[j]), squared_distance});
    });
  }
  for (int step = 0; step < most_scales; ++step) {
    const double scale = std::ldexp(reach / 3, -step);
    const auto is_near = [&](const Pair& pair) { return pair.squared_distance < 4 * scale * scale; };
    if (std::ranges::count_if(close_, is_near) < fewest_pairs) break;
    scales_.push_back(scale);
  }
}

double EqualPairs::attraction(const Density& g, double standard_errors) const {
  std::vector<double> sums(scales_.size());
  std::vector<double> squares(scales_.size());
  for (const Pair& pair : close_) {
    const Location middle = (pair.a + pair.b) / 2;
    const double weight = g(middle.x, middle.y) / g(pair.a.x, pair.a.y) / g(pair.b.x, pair.b.y) / all_pairs_;
    for (std::size_t step = 0; step < scales_.size(); ++step) {
      const double twice_variance = 2 * scales_[step] * scales_[step];
      if (pair.squared_distance > 8 * twice_variance) break;
      const double term =
          weight * std::exp(-pair.squared_distance / twice_variance) / (std::numbers::pi * twice_variance);
      sums[step] += term;
      squares[step] += term * term;
    }
  }
  double largest = 0;
  for (std::size_t step = 0; step < scales_.size(); ++step)
    largest = std::max(largest, sums[step] - standard_errors * std::sqrt(squares[step]));
  return largest;
}

}  // namespace

// Narrowing lowers T both by following g more closely and by each point's own bump. Pairs of different types
// feel both alike, so at the balance they have only real clusters left to show.
double balanced_bandwidth(std::span<const Point> sample, double widest, const Window& window,
                          const std::function<Density(double)>& smoothed) {
  constexpr double errors_to_begin = 2;
  constexpr double errors_to_end = 1;
  // Where T is known closely, the least excess would still buy many wide clusters.
  constexpr double aim = 0.95;
  constexpr int bisections = 3;
  const EqualPairs pairs(sample);
  if (pairs.attraction(smoothed(widest), errors_to_begin) <= 1) return widest;

  const auto is_too_wide = [&](double bandwidth) {
    return pairs.attraction(smoothed(bandwidth), errors_to_end) > aim;
  };
  const Box box = window.bounds();
  const double finest = std::sqrt(box.width() * box.height()) / 1024;  // A raster's smallest pixel.
  double wide = std::min(widest, std::hypot(box.width(), box.height()));
  double narrow = wide / 2;
  while (is_too_wide(narrow)) {
    if (narrow < finest) return narrow;
    wide = narrow;
    narrow /= 2;
  }
  for (int step = 0; step < bisections; ++step) {
    const double middle = std::sqrt(wide * narrow);
    (is_too_wide(middle) ? wide : narrow) = middle;
  }
  return narrow;
}

}  // namespace compclust

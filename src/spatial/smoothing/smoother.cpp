#include "spatial/smoothing/smoother.hpp"

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "spatial/close_pairs.hpp"
#include "spatial/smoothing/coverage.hpp"

namespace compclust {
namespace {

/// One point, in the fixed point of binned counts. 2^32 points still fit in 63 bits.
constexpr double whole_point = 0x1p30;

/// A point's shares in the pixel south-west of it and the next ones, along each axis.
struct BinShares {
  BinShares(const Raster& raster, const Point& point) : columns(raster.columns) {
    const double u = std::clamp((point.x - raster.corner.x) / raster.pixel - 0.5, 0.0, raster.columns - 1.0);
    const double v = std::clamp((point.y - raster.corner.y) / raster.pixel - 0.5, 0.0, raster.rows - 1.0);
    const int column = std::min(static_cast<int>(u), raster.columns - 2);
    const int row = std::min(static_cast<int>(v), raster.rows - 2);
    first = row * columns + column;
    across = {1 - (u - column), u - column};
    up = {1 - (v - row), v - row};
  }

  /// Calls visit(pixel, share, east, north), the last two being 0 or 1.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const int north : {0, 1}) {
      for (const int east : {0, 1})
        visit(first + north * columns + east, across[east] * up[north], east, north);
    }
  }

  int columns;
  int first = 0;
  std::array<double, 2> across{};
  std::array<double, 2> up{};
};

std::vector<double> sampled_gaussian(const Raster& raster, double bandwidth) {
  // Binning and bilinear reading each spread a point by a variance of 1/6, which the kernel leaves to them.
  const double in_pixels = std::min(bandwidth / raster.pixel, 1e9);
  const double variance = std::max(in_pixels * in_pixels - 1.0 / 3, 0.5);
  const double taps =
      std::min<double>(Smoother::reach * std::sqrt(variance) + 1.5, std::max(raster.columns, raster.rows));
  std::vector<double> kernel(static_cast<std::size_t>(taps));
  for (std::size_t i = 0; i < kernel.size(); ++i) {
    kernel[i] =
        std::exp(-static_cast<double>(i * i) / (2 * variance)) / std::sqrt(2 * std::numbers::pi * variance);
  }
  return kernel;
}

/// Convolves along the second axis and transposes, so that two calls blur both.
Eigen::ArrayXXd blur_and_turn(const Eigen::ArrayXXd& in, std::span<const double> kernel) {
  Eigen::ArrayXXd out = Eigen::ArrayXXd::Zero(in.rows(), in.cols());
  const Eigen::Index taps = std::ssize(kernel);
  for (Eigen::Index to = 0; to < in.cols(); ++to) {
    const Eigen::Index end = std::min(in.cols(), to + taps);
    const auto term = [&](Eigen::Index from) { return kernel[std::abs(from - to)] * in.col(from); };
    Eigen::Index from = std::max<Eigen::Index>(0, to - taps + 1);
    // Four to a pass, since the passes are bound by memory.
    for (; from + 4 <= end; from += 4)
      out.col(to) = out.col(to) + term(from) + term(from + 1) + term(from + 2) + term(from + 3);
    for (; from < end; ++from) out.col(to) += term(from);
  }
  return out.transpose();
}

Raster blurred(Raster raster, std::span<const double> kernel) {
  Eigen::Map<Eigen::ArrayXXd> values(raster.values.data(), raster.columns, raster.rows);
  values = blur_and_turn(blur_and_turn(values, kernel), kernel);
  return raster;
}

}  // namespace

Smoother::Smoother(const Window& window, double bandwidth, double pixels_per_bandwidth)
    : bandwidth_(bandwidth),
      coverage_(window_coverage(window, bandwidth / pixels_per_bandwidth)),
      kernel_(sampled_gaussian(coverage_, bandwidth)),
      inside_(blurred(coverage_, kernel_)) {
  // A sliver of window can slip between the lines on which coverage is measured.
  const double least = 1e-3 * std::ranges::max(inside_.values);
  for (double& value : inside_.values) value = std::max(value, least);
}

std::vector<std::int64_t> Smoother::bin(std::span<const Point> points) const {
  std::vector<std::int64_t> binned(coverage_.values.size());
  for (const Point& point : points) {
    BinShares(coverage_, point).for_each([&](int pixel, double share, int /*east*/, int /*north*/) {
      binned[pixel] += static_cast<std::int64_t>(share * whole_point);
    });
  }
  return binned;
}

Raster Smoother::intensity(std::span<const std::int64_t> binned) const {
  Raster weights = inside_;
  const double scale = whole_point * weights.pixel * weights.pixel;
  for (std::size_t pixel = 0; pixel < binned.size(); ++pixel) {
    weights.values[pixel] = static_cast<double>(binned[pixel]) / (scale * inside_.values[pixel]);
  }
  return blurred(std::move(weights), kernel_);
}

double Smoother::own_part(const Point& point) const {
  return 1 / (2 * std::numbers::pi * bandwidth_ * bandwidth_ * inside_.at(point.x, point.y));
}

double Smoother::integral(const Raster& raster) const {
  return std::inner_product(raster.values.begin(), raster.values.end(), coverage_.values.begin(), 0.0) *
         raster.pixel * raster.pixel;
}

std::vector<double> Smoother::leave_one_out(std::span<const Point> points) const {
  constexpr double taps_per_pair = 4;  // What one candidate pair costs, in steps of the blur.
  const ClosePairs pairs(points, reach * bandwidth_);
  const auto taps = static_cast<double>(coverage_.values.size() * kernel_.size());
  return pairs.candidates() * taps_per_pair < taps ? sum_over_pairs(points, pairs) : sum_over_pixels(points);
}

std::vector<double> Smoother::sum_over_pairs(std::span<const Point> points, const ClosePairs& pairs) const {
  std::vector<double> peaks(points.size());
  std::ranges::transform(points, peaks.begin(), [&](const Point& point) { return own_part(point); });
  std::vector<double> sums(points.size());
  const double decay = -1 / (2 * bandwidth_ * bandwidth_);
  pairs.for_each([&](PointNumber i, PointNumber j, double squared_distance) {
    const double nearness = std::exp(decay * squared_distance);
    sums[i] += nearness * peaks[j];
    sums[j] += nearness * peaks[i];
  });
  return sums;
}

std::vector<double> Smoother::sum_over_pixels(std::span<const Point> points) const {
  const Raster all = intensity(points);
  std::vector<double> sums;
  sums.reserve(points.size());
  for (const Point& point : points) {
    const BinShares shares(all, point);
    double own = 0;
    shares.for_each([&](int pixel, double share, int east, int north) {
      own += share / inside_.values[pixel] *
             (kernel_[0] * shares.across[east] + kernel_[1] * shares.across[1 - east]) *
             (kernel_[0] * shares.up[north] + kernel_[1] * shares.up[1 - north]);
    });
    sums.push_back(std::max(0.0, all.at(point.x, point.y) - own / (all.pixel * all.pixel)));
  }
  return sums;
}

}  // namespace compclust

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "spatial/close_pairs.hpp"
#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/translation_correction.hpp"

namespace compclust {
namespace {

/// The steps and the range of distances are spatstat's, so that both pick the same bandwidth.
constexpr int ripley_steps = 511;

double ripley_range(const Window& window, double intensity) {
  const Box box = window.bounds();
  return std::min(std::min(box.width(), box.height()) / 4, std::sqrt(1000 / (std::numbers::pi * intensity)));
}

/// How much Ripley's K rises over each step.
std::vector<double> ripley_increments(std::span<const Point> points, const Window& window, double range) {
  const auto n = static_cast<double>(points.size());
  const TranslationCorrection correction(window, range);
  std::vector<double> increments(ripley_steps + 1);
  ClosePairs(points, range).for_each([&](PointNumber i, PointNumber j, double squared_distance) {
    increments[static_cast<std::size_t>(std::sqrt(squared_distance) / range * ripley_steps)] +=
        correction.weight(points[i].x - points[j].x, points[i].y - points[j].y);
  });
  for (double& increment : increments) increment *= 2 * window.area() / (n * (n - 1));
  return increments;
}

/// The share of a disc that it has in common with its copy, `apart` diameters away.
double disc_overlap(double apart) {
  return 2 / std::numbers::pi * (std::acos(apart) - apart * std::sqrt(1 - apart * apart));
}

/// Berman and Diggle (1989): but for constants, the mean squared error of smoothing with a disc.
double berman_diggle_error(std::span<const double> increments, double intensity, double step, int radius) {
  double error = 1 / intensity;
  for (int i = 0; i < 2 * radius; ++i) {
    error += increments[i] * (disc_overlap(i / (2.0 * radius)) - (i < radius ? 2 : 0));
  }
  return error / (std::numbers::pi * std::pow(radius * step, 2));
}

}  // namespace

double diggle_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  const auto size = static_cast<double>(sample.size());
  const double intensity = size / window.area();
  const double range = ripley_range(window, intensity);
  const double step = range / ripley_steps;
  const std::vector<double> increments = ripley_increments(sample, window, range);
  std::vector<double> errors;
  for (int radius = 1; 2 * radius <= ripley_steps; ++radius) {
    errors.push_back(berman_diggle_error(increments, intensity, step, radius));
  }
  const double radius = static_cast<double>(std::ranges::min_element(errors) - errors.begin() + 1) * step;
  // Along each axis, a disc's standard deviation is half its radius.
  return rescale_bandwidth(radius / 2, size, count);
}

}  // namespace compclust

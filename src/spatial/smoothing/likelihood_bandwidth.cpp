#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include "spatial/close_pairs.hpp"
#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {
namespace {

using BandwidthScore = std::function<double(const Smoother&)>;

struct ScoredBandwidth {
  double bandwidth = 0;
  double score = 0;
};

double diagonal_of(const Window& window) {
  return std::hypot(window.bounds().width(), window.bounds().height());
}

Smoother coarse_smoother(const Window& window, double bandwidth) { return {window, bandwidth, 3}; }

/// Scores a whole ladder of bandwidths, since there can be several peaks, and puts a parabola through the
/// best.
ScoredBandwidth best_bandwidth(const Window& window, double narrowest, const BandwidthScore& score) {
  constexpr double step = std::numbers::sqrt2;
  const double widest = diagonal_of(window);
  const int rungs = 1 + static_cast<int>(std::log(widest / narrowest) / std::log(step) + 1e-6);
  std::vector<double> scores(std::max(rungs, 1));
  for (int rung = 0; rung < std::ssize(scores); ++rung) {
    scores[rung] = score(coarse_smoother(window, widest / std::pow(step, rung)));
  }
  const auto best = std::ranges::max_element(scores);
  auto rung = static_cast<double>(best - scores.begin());
  if (best != scores.begin() && best + 1 != scores.end()) {
    rung += (best[1] - best[-1]) / (2 * (2 * best[0] - best[-1] - best[1]));
  }
  return {widest / std::pow(step, rung), *best};
}

/// The finest detail that a density's raster can hold.
double narrowest_bandwidth(const Window& window) { return diagonal_of(window) / 1024; }

}  // namespace

double flat_bandwidth(const Window& window) { return 10 * diagonal_of(window); }

double rescale_bandwidth(double bandwidth, double from_count, double to_count) {
  return bandwidth * std::pow(from_count / to_count, 1.0 / 6);
}

// With Diggle's correction the intensity integrates to n at any bandwidth, so that term is left out.
double likelihood_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  const double kernel_end = std::exp(-Smoother::reach * Smoother::reach / 2);
  const auto score = [&](const Smoother& smoother) {
    const std::vector<double> intensities = smoother.leave_one_out(sample);
    double sum = 0;
    for (std::size_t i = 0; i < sample.size(); ++i) {
      sum += std::log(std::max(intensities[i], kernel_end * smoother.own_part(sample[i])));
    }
    return sum;
  };
  return rescale_bandwidth(best_bandwidth(window, narrowest_bandwidth(window), score).bandwidth,
                           static_cast<double>(sample.size()), count);
}

// No cluster holds a type twice, so the points of one type show g and nothing of the clusters.
double same_type_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  constexpr double least_evidence = 2;  // The gain in log likelihood that it takes to give up a uniform g.
  const std::vector<std::vector<Point>> by_type = split_by_type(sample);
  // Against a uniform density. A point left out is spread over the window, so a lone one cannot rule the
  // score.
  const auto score = [&](const Smoother& smoother) {
    double sum = 0;
    for (const std::vector<Point>& points : by_type) {
      for (const double intensity : smoother.leave_one_out(points)) {
        sum += std::log((intensity * window.area() + 1) / static_cast<double>(points.size()));
      }
    }
    return sum;
  };
  const auto size = static_cast<double>(sample.size());
  // Repeated records of one object would otherwise shrink the kernel to nothing.
  const double half_spacing = std::sqrt(window.area() / size) / 2;
  const ScoredBandwidth best =
      best_bandwidth(window, std::max(half_spacing, narrowest_bandwidth(window)), score);
  if (best.score < least_evidence) return flat_bandwidth(window);
  double peers = 0;  // How many points of its type the average point has in the sample.
  for (const std::vector<Point>& points : by_type) peers += std::pow(points.size(), 2) / size;
  return rescale_bandwidth(best.bandwidth, peers, count);
}

}  // namespace compclust

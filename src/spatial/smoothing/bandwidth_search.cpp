#include <algorithm>
#include <cmath>
#include <numbers>

#include "spatial/smoothing/bandwidth.hpp"

namespace compclust {
namespace {

double diagonal_of(const Window& window) {
  return std::hypot(window.bounds().width(), window.bounds().height());
}

}  // namespace

double flat_bandwidth(const Window& window) { return 10 * diagonal_of(window); }

double rescale_bandwidth(double bandwidth, double from_count, double to_count) {
  return bandwidth * std::pow(from_count / to_count, 1.0 / 6);
}

std::vector<double> candidate_bandwidths(const Window& window, double narrowest) {
  constexpr std::size_t most_rungs = 21;  // Down to 1/1024 of the diagonal.
  std::vector<double> bandwidths{diagonal_of(window)};
  while (bandwidths.size() < most_rungs && bandwidths.back() / std::numbers::sqrt2 > narrowest * (1 - 1e-6)) {
    bandwidths.push_back(bandwidths.back() / std::numbers::sqrt2);
  }
  return bandwidths;
}

double best_bandwidth(std::span<const double> bandwidths, std::span<const double> scores) {
  const auto best = std::ranges::max_element(scores);
  const double step = bandwidths[best - scores.begin()];
  if (best == scores.begin() || best + 1 == scores.end()) return step;
  return step /
         std::pow(std::numbers::sqrt2, (best[1] - best[-1]) / (2 * (2 * best[0] - best[-1] - best[1])));
}

}  // namespace compclust

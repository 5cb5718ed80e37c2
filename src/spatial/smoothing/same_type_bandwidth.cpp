// No cluster holds a type twice, so the points of one type show g and nothing of the clusters.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "spatial/close_pairs.hpp"
#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {
namespace {

constexpr std::size_t tiles_across = 16;

/// A rare type's estimate is mostly noise, and beats a uniform density only when blended with one.
constexpr std::array estimate_weights{1.0, 0.7, 0.5, 0.3, 0.15};

/// How well each point is foreseen by the others of its type, at one bandwidth.
struct SameTypeFit {
  double bandwidth = 0;
  /// Against a uniform density, for each of the estimate's weights.
  std::array<double, estimate_weights.size()> log_likelihoods{};
  /// An unbiased estimate of |W| ∫ g (k * g), in parts by tile of the window, whose spread shows its error.
  std::array<double, tiles_across * tiles_across> overlap{};
};

std::size_t tile_of(const Point& point, const Box& box) {
  const auto index = [](double share) {
    return static_cast<std::size_t>(std::clamp(share * tiles_across, 0.0, tiles_across - 1.0));
  };
  return index((point.y - box.y0) / box.height()) * tiles_across + index((point.x - box.x0) / box.width());
}

SameTypeFit same_type_fit(const std::vector<std::vector<Point>>& by_type, const Window& window,
                          double bandwidth, double ordered_pairs) {
  const Smoother smoother(window, bandwidth, search_pixels_per_bandwidth);
  SameTypeFit fit{bandwidth};
  for (const std::vector<Point>& points : by_type) {
    const std::vector<double> intensities = smoother.leave_one_out(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double others = intensities[i] * window.area();
      // The point left out is spread over the window, so that a lone one cannot rule the score.
      const double excess = (others + 1) / static_cast<double>(points.size()) - 1;
      for (std::size_t blend = 0; blend < estimate_weights.size(); ++blend) {
        fit.log_likelihoods[blend] += std::log(1 + estimate_weights[blend] * excess);
      }
      fit.overlap[tile_of(points[i], window.bounds())] += others / ordered_pairs;
    }
  }
  return fit;
}

/// Detail too faint for one type's likelihood, or a sample's, can be plain in the whole pattern. So this
/// takes a narrower step where it beyond doubt lowers the squared error of smoothing all the points, which is
/// ∫ (k * g)² − 2 ∫ g (k * g) + 1 / (4π n h²) but for a constant. The first term is the next wider step's
/// overlap.
double narrowed_by_least_squares(double bandwidth, std::span<const SameTypeFit> fits, double area_per_point) {
  constexpr double standard_errors = 4;
  const double narrowest = 2 * std::sqrt(area_per_point);  // Keeps some fifty points under a kernel.
  const auto error = [&](std::size_t step, std::size_t tile) {
    return fits[step - 1].overlap[tile] - 2 * fits[step].overlap[tile];
  };
  const auto variance = [&](std::size_t step) {
    return area_per_point / (4 * std::numbers::pi * std::pow(fits[step].bandwidth, 2));
  };
  std::size_t start = 1;
  while (start + 1 < fits.size() && fits[start + 1].bandwidth >= bandwidth) ++start;
  double best_gain = 0;
  for (std::size_t step = start + 1; step < fits.size() && fits[step].bandwidth >= narrowest; ++step) {
    double gain = variance(start) - variance(step);
    double squares = 0;
    for (std::size_t tile = 0; tile < tiles_across * tiles_across; ++tile) {
      const double part = error(start, tile) - error(step, tile);
      gain += part;
      squares += part * part;
    }
    if (gain <= std::max(best_gain, standard_errors * std::sqrt(squares))) continue;
    best_gain = gain;
    bandwidth = fits[step].bandwidth;
  }
  return bandwidth;
}

}  // namespace

double same_type_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  constexpr double least_evidence = 2;  // The gain in log likelihood that it takes to give up a uniform g.
  const std::vector<std::vector<Point>> by_type = split_by_type(sample);
  const auto size = static_cast<double>(sample.size());
  double peers = 0;  // How many points of its type the average point has in the sample, itself included.
  for (const std::vector<Point>& points : by_type) peers += std::pow(points.size(), 2) / size;
  if (peers < 1 + 1 / size) return flat_bandwidth(window);

  // Repeated records of one object would otherwise shrink the kernel to nothing.
  const double half_spacing = std::sqrt(window.area() / size) / 2;
  const std::vector<double> bandwidths = candidate_bandwidths(window, half_spacing);
  std::vector<SameTypeFit> fits;
  std::vector<double> scores;
  for (const double bandwidth : bandwidths) {
    fits.push_back(same_type_fit(by_type, window, bandwidth, size * (peers - 1)));
    // A blend can win by luck, which must not make the kernel so narrow that it absorbs the clusters.
    const bool may_blend = rescale_bandwidth(bandwidth, peers, count) >= std::sqrt(window.area() / count);
    const auto& likelihoods = fits.back().log_likelihoods;
    scores.push_back(may_blend ? std::ranges::max(likelihoods) : likelihoods.front());
  }
  const double likeliest = std::ranges::max(scores) < least_evidence
                               ? flat_bandwidth(window)
                               : rescale_bandwidth(best_bandwidth(bandwidths, scores), peers, count);
  return narrowed_by_least_squares(likeliest, fits, window.area() / count);
}

}  // namespace compclust

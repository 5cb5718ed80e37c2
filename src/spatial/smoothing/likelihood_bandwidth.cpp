#include <algorithm>
#include <cmath>
#include <vector>

#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {

// With Diggle's correction the intensity integrates to n at any bandwidth, so that term is left out.
double likelihood_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  const double kernel_end = std::exp(-Smoother::reach * Smoother::reach / 2);
  const std::vector<double> bandwidths = candidate_bandwidths(window, 0);
  std::vector<double> scores(bandwidths.size());
  for (std::size_t step = 0; step < bandwidths.size(); ++step) {
    const Smoother smoother(window, bandwidths[step], search_pixels_per_bandwidth);
    const std::vector<double> intensities = smoother.leave_one_out(sample);
    for (std::size_t i = 0; i < sample.size(); ++i) {
      scores[step] += std::log(std::max(intensities[i], kernel_end * smoother.own_part(sample[i])));
    }
  }
  return rescale_bandwidth(best_bandwidth(bandwidths, scores), static_cast<double>(sample.size()), count);
}

}  // namespace compclust

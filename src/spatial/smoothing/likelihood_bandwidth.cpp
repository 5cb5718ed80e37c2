#include <algorithm>
#include <cmath>
#include <vector>

#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/ladder.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {

// With Diggle's correction the intensity integrates to n at any bandwidth, so that term is left out.
double likelihood_bandwidth(std::span<const Point> sample, double count, const Window& window) {
  const double kernel_end = std::exp(-Smoother::reach * Smoother::reach / 2);
  const std::vector<double> ladder = bandwidth_ladder(window, 0);
  std::vector<double> scores(ladder.size());
  for (std::size_t rung = 0; rung < ladder.size(); ++rung) {
    const Smoother smoother(window, ladder[rung], ladder_pixels_per_bandwidth);
    const std::vector<double> intensities = smoother.leave_one_out(sample);
    for (std::size_t i = 0; i < sample.size(); ++i) {
      scores[rung] += std::log(std::max(intensities[i], kernel_end * smoother.own_part(sample[i])));
    }
  }
  return rescale_bandwidth(peak_of_ladder(ladder, scores), static_cast<double>(sample.size()), count);
}

}  // namespace compclust

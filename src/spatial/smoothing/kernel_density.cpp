#include "spatial/smoothing/kernel_density.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <vector>

#include "compclust/error.hpp"
#include "spatial/hashing.hpp"
#include "spatial/smoothing/bandwidth.hpp"
#include "spatial/smoothing/smoother.hpp"

namespace compclust {
namespace {

std::uint64_t total_count(const SharedPoints& pattern) {
  auto count = static_cast<std::int64_t>(pattern.points.size());
  pattern.sum({&count, 1});
  return count;
}

/// One point from each of `size` runs of rows, on every rank. A slot has one owner, so a sum gathers them.
std::vector<Point> shared_sample(const SharedPoints& pattern, std::uint64_t count, std::uint64_t size) {
  std::vector<std::int64_t> words(3 * size);
  for (std::uint64_t slot = 0; slot < size; ++slot) {
    const std::uint64_t start = slot * count / size;
    const std::uint64_t row = start + mix_bits(slot) % ((slot + 1) * count / size - start);
    if (row < pattern.first || row - pattern.first >= pattern.points.size()) continue;
    const Point& point = pattern.points[row - pattern.first];
    words[3 * slot] = std::bit_cast<std::int64_t>(point.x);
    words[3 * slot + 1] = std::bit_cast<std::int64_t>(point.y);
    words[3 * slot + 2] = point.type;
  }
  pattern.sum(words);
  std::vector<Point> sample(size);
  for (std::uint64_t slot = 0; slot < size; ++slot) {
    sample[slot] = {std::bit_cast<double>(words[3 * slot]), std::bit_cast<double>(words[3 * slot + 1]),
                    static_cast<TypeIndex>(words[3 * slot + 2])};
  }
  return sample;
}

Density smoothed_density(const SharedPoints& pattern, const Window& window, double bandwidth,
                         double pixels_per_bandwidth) {
  // Keeps log g finite where a centroid falls beyond the reach of every kernel.
  constexpr double uniform_share = 1e-9;
  const double uniform = 1 / window.area();
  if (bandwidth >= flat_bandwidth(window)) return {uniform, {}};
  const Smoother smoother(window, bandwidth, pixels_per_bandwidth);
  std::vector<std::int64_t> binned = smoother.bin(pattern.points);
  pattern.sum(binned);
  Raster raster = smoother.intensity(binned);
  const double total = smoother.integral(raster);
  if (total <= 0) return {uniform, {}};
  for (double& value : raster.values) value = (1 - uniform_share) * value / total + uniform_share * uniform;
  return {uniform, std::move(raster)};
}

}  // namespace

double select_bandwidth(const SharedPoints& pattern, const Window& window, BandwidthRule rule) {
  // Diggle's rule visits a thousand neighbours of each point, so it gets fewer points.
  const std::uint64_t most = rule == BandwidthRule::diggle ? 30'000 : 100'000;
  const std::uint64_t count = total_count(pattern);
  if (count < 2) return flat_bandwidth(window);
  const auto select = rule == BandwidthRule::likelihood ? likelihood_bandwidth
                      : rule == BandwidthRule::diggle   ? diggle_bandwidth
                                                        : same_type_bandwidth;
  const std::vector<Point> sample = shared_sample(pattern, count, std::min(count, most));
  const double bandwidth = select(sample, static_cast<double>(count), window);
  if (rule != BandwidthRule::balanced) return bandwidth;
  return balanced_bandwidth(sample, bandwidth, window, [&](double tried) {
    return smoothed_density(pattern, window, tried, search_pixels_per_bandwidth);
  });
}

Density kernel_density(const SharedPoints& pattern, const Window& window, double bandwidth) {
  if (!std::isfinite(bandwidth) || bandwidth <= 0) {
    throw InputError(fmt::format("the bandwidth is {}; give a distance above 0", bandwidth));
  }
  return smoothed_density(pattern, window, bandwidth, 8);
}

}  // namespace compclust

#include "spatial/smoothing/z_density.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

namespace compclust {
namespace {

constexpr int z_steps = 512;
constexpr std::size_t z_nodes = z_steps + 1;

/// A Gaussian reflected at both ends of the range, as a multiple of the uniform density.
class ReflectedKernel {
 public:
  /// Reflection at both ends makes it periodic, over twice the range.
  explicit ReflectedKernel(double bandwidth_in_steps) : wrapped_(2 * z_steps + 1) {
    for (int distance = 0; distance <= 2 * z_steps; ++distance) {
      for (int turn = -3; turn <= 2; ++turn) {
        const double u = (distance + 2.0 * z_steps * turn) / bandwidth_in_steps;
        wrapped_[distance] +=
            z_steps * std::exp(-u * u / 2) / (bandwidth_in_steps * std::sqrt(2 * std::numbers::pi));
      }
    }
  }

  [[nodiscard]] double operator()(std::size_t a, std::size_t b) const {
    return wrapped_[a > b ? a - b : b - a] + wrapped_[a + b];
  }

  [[nodiscard]] std::vector<double> sum_over(std::span<const std::int64_t> counts) const {
    std::vector<double> sums(z_nodes);
    for (std::size_t from = 0; from < z_nodes; ++from) {
      if (counts[from] == 0) continue;
      for (std::size_t to = 0; to < z_nodes; ++to)
        sums[to] += static_cast<double>(counts[from]) * (*this)(from, to);
    }
    return sums;
  }

 private:
  std::vector<double> wrapped_;
};

/// Against a uniform density. The point left out is spread evenly, so that a lone one cannot rule the score.
double left_out_log_likelihood(const ReflectedKernel& kernel, std::span<const std::int64_t> counts) {
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  const std::vector<double> sums = kernel.sum_over(counts);
  double score = 0;
  for (std::size_t node = 0; node < z_nodes; ++node) {
    if (counts[node] == 0) continue;
    score += static_cast<double>(counts[node]) * std::log((sums[node] - kernel(node, node) + 1) / total);
  }
  return score;
}

/// Enough to choose a bandwidth by.
std::vector<std::size_t> commonest_types(const PatternInfo& pattern) {
  constexpr std::size_t most_types = 32;
  std::vector<std::size_t> types(pattern.types.size());
  std::iota(types.begin(), types.end(), 0);
  std::ranges::stable_sort(types, std::greater(),
                           [&](std::size_t type) { return pattern.type_counts[type]; });
  types.resize(std::min(types.size(), most_types));
  return types;
}

}  // namespace

std::vector<double> smoothed_along_z(const PointSlice& slice, const PatternInfo& pattern, double narrowest,
                                     const SumOverRanks& sum) {
  constexpr double least_evidence = 2;    // The gain in log likelihood that it takes to give up a uniform g.
  constexpr double uniform_share = 1e-6;  // Keeps log g finite where a centroid falls between two layers.
  const ZDensity& range = *pattern.z_density;
  const double step = range.depth() / z_steps;
  std::vector<std::int64_t> by_type(pattern.types.size() * z_nodes);
  for (std::size_t row = 0; row < slice.points.size(); ++row)
    ++by_type[slice.points[row].type * z_nodes + std::lround((slice.measurements[row].z - range.low) / step)];
  sum(by_type);

  const std::vector<std::size_t> types = commonest_types(pattern);
  double best_score = least_evidence;
  double best = 0;
  // From the narrowest up, in steps.
  double bandwidth = std::max(1.5, 0.6 * narrowest / step);
  while (bandwidth <= z_steps / 2.0) {
    const ReflectedKernel kernel(bandwidth);
    double score = 0;
    for (const std::size_t type : types)
      score += left_out_log_likelihood(kernel, std::span(by_type).subspan(type * z_nodes, z_nodes));
    if (score > best_score) best = bandwidth;
    best_score = std::max(best_score, score);
    bandwidth *= std::numbers::sqrt2;
  }
  if (best == 0) return {};

  std::vector<std::int64_t> all(z_nodes);
  for (std::size_t at = 0; at < by_type.size(); ++at) all[at % z_nodes] += by_type[at];
  std::vector<double> values = ReflectedKernel(best).sum_over(all);
  const double integral =
      step * (std::accumulate(values.begin(), values.end(), 0.0) - (values.front() + values.back()) / 2);
  for (double& value : values) value = (1 - uniform_share) * value / integral + uniform_share / range.depth();
  return values;
}

}  // namespace compclust

#include "analysis/series.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

double mean_of(std::span<const double> values) {
  if (values.empty()) return undefined;
  // Summing differences keeps the mean of a constant exact.
  double excess = 0;
  for (const double value : values) excess += value - values.front();
  return values.front() + excess / static_cast<double>(values.size());
}

double variance_of(std::span<const double> values) {
  if (values.size() < 2) return undefined;
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return squares / static_cast<double>(values.size() - 1);
}

std::vector<double> pooled(const Chains& chains) {
  std::vector<double> all;
  for (const std::vector<double>& chain : chains) all.insert(all.end(), chain.begin(), chain.end());
  return all;
}

bool is_constant(const Chains& chains) {
  const double* first = nullptr;
  for (const std::vector<double>& chain : chains) {
    for (const double& value : chain) {
      if (first == nullptr) first = &value;
      if (value != *first) return false;
    }
  }
  return first != nullptr && std::isfinite(*first);
}

double quantile(std::span<const double> sorted, double probability) {
  if (sorted.empty()) return undefined;
  const double position = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, sorted.size() - 1);
  return std::lerp(sorted[below], sorted[above], position - static_cast<double>(below));
}

Interval hpd_interval(std::span<const double> sorted, double mass) {
  if (sorted.empty()) return {};
  const auto steps = static_cast<std::size_t>(std::nearbyint(mass * static_cast<double>(sorted.size())));
  const std::size_t gap = std::min(steps, sorted.size() - 1);
  std::size_t best = 0;
  for (std::size_t start = 1; start + gap < sorted.size(); ++start) {
    if (sorted[start + gap] - sorted[start] < sorted[best + gap] - sorted[best]) best = start;
  }
  return {sorted[best], sorted[best + gap]};
}

}  // namespace compclust

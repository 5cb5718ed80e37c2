#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace compclust {

std::vector<double> log_mark_sets(std::span<const double> shares) {
  std::vector<double> sums(shares.size() + 1, -std::numeric_limits<double>::infinity());
  sums[0] = 0;
  for (std::size_t type = 0; type < shares.size(); ++type) {
    for (std::size_t size = type + 1; size > 0; --size) {
      const double with_type = sums[size - 1] + std::log(shares[type]);
      const double larger = std::max(sums[size], with_type);
      sums[size] = larger + std::log1p(std::exp(std::min(sums[size], with_type) - larger));
    }
  }
  return sums;
}

double log_multinomial_weight(std::size_t size, double clusters) {
  return std::lgamma(clusters + 1) - std::lgamma(static_cast<double>(size) * clusters + 1);
}

Model::Model(const PatternInfo& pattern, Priors priors)
    : pattern_(&pattern),
      priors_(std::move(priors)),
      uniform_(pattern.density.is_uniform()),
      interpolate_(pattern.density.raster),
      area_(has_uniform_density() ? 1 / pattern.density.constant : pattern.window.area()) {
  std::vector<double> shares(types(), 1);
  if (priors_.marks == Marks::empirical) {
    for (std::size_t type = 0; type < types(); ++type) {
      shares[type] = static_cast<double>(types() * pattern.type_counts[type]) / pattern.point_count;
    }
  }
  log_constants_ = log_mark_sets(shares);
  for (std::size_t size = 1; size <= types(); ++size) {
    const auto s = static_cast<double>(size);
    log_constants_[size] =
        -std::log(area_) - (log_constants_[size] + std::log(s) + (s - 1) * std::numbers::ln2);
  }
}

double Model::log_prior(const Parameters& parameters) const {
  double total = 0;
  if (factorises() && !priors_.fixed_lambda) {
    total +=
        (priors_.lambda.shape - 1) * std::log(parameters.lambda) - parameters.lambda / priors_.lambda.scale;
  }
  if (priors_.fixed_p.empty()) {
    for (std::size_t at = 0; at < types(); ++at) total += priors_.alpha[at] * parameters.log_p[at];
  }
  return total;
}

}  // namespace compclust

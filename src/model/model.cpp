#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "model/type_set.hpp"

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
      first_type_(alphabetical_order(pattern.types).front()),
      flexible_(compclust::is_flexible(pattern, priors_)),
      interpolates_(pattern.groups.empty() && !pattern.density.is_uniform()),
      uniform_(pattern.groups.empty() && !interpolates_ &&
               (!pattern.z_density || pattern.z_density->values.empty())),
      interpolate_(pattern.density.raster),
      area_(pattern.groups.empty() && !interpolates_ ? 1 / pattern.density.constant : pattern.area()) {
  for (const Group& group : pattern.groups)
    group_scales_.push_back(area_ * group.point_count / pattern.point_count);
  std::vector<double> shares(types(), 1);
  if (priors_.marks == Marks::empirical) {
    for (std::size_t type = 0; type < types(); ++type) {
      shares[type] = static_cast<double>(types() * pattern.type_counts[type]) / pattern.point_count;
    }
  }
  log_constants_ = log_mark_sets(shares);
  for (std::size_t size = 1; size <= types(); ++size) {
    const auto s = static_cast<double>(size);
    const double log_sets = priors_.marks == Marks::learnt ? 0 : log_constants_[size];
    const double volume = area_ * (pattern.z_density ? pattern.z_density->depth() : 1);
    log_constants_[size] =
        -std::log(volume) - (flexible_ ? log_sets + (s - 1) * axes() / 2 * std::log(2 * std::numbers::pi)
                                       : log_sets + std::log(s) + (s - 1) * std::numbers::ln2);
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
  for (const double log_mark : parameters.log_marks) total += log_mark;
  return total;
}

}  // namespace compclust

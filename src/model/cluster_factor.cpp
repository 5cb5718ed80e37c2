#include "model/cluster_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace compclust {

namespace {

/// The change in log_multinomial_weight from one more cluster, at the number that p_s leads one to expect.
double expected_count_slope(std::size_t size, double log_p, std::size_t points) {
  const double expected = static_cast<double>(points) * std::exp(log_p) / static_cast<double>(size);
  const double below = std::max(0.0, expected - 0.5);
  return log_multinomial_weight(size, below + 1) - log_multinomial_weight(size, below);
}

}  // namespace

void ClusterFactor::set(const Parameters& parameters, double power) {
  sigma_ = parameters.sigma;
  power_ = power;
  decay_ = power * std::numbers::pi / (2 * sigma_ * sigma_);
  squared_reach_ = std::pow(usual_reach(parameters), 2);
  log_p_ = parameters.log_p;
  const double log_sigma = std::log(sigma_);
  const double log_lambda = std::log(parameters.lambda);
  if (!model_->factorises()) count_slope_.resize(log_size_.size());
  for (std::size_t size = 1; size <= model_->types(); ++size) {
    const double log_p = parameters.log_p[size - 1];
    double log_weight = log_lambda + log_p;
    if (!model_->factorises()) {
      count_slope_[size] = expected_count_slope(size, log_p, model_->points());
      log_weight = static_cast<double>(size) * log_p + count_slope_[size];
    }
    log_size_[size] =
        std::isinf(log_p) ? forbidden : power * (log_weight + model_->log_normaliser(size, log_sigma));
  }
  log_size_.back() = forbidden;
  if (model_->is_flexible()) set_flexible_terms(parameters);
}

void ClusterFactor::set_flexible_terms(const Parameters& parameters) {
  decay_ = power_ / 2;
  const bool learns_marks = !parameters.log_marks.empty();
  if (learns_marks) log_marks_ = parameters.log_marks;
  types_.clear();
  for (std::size_t type = 0; type < model_->types(); ++type) {
    types_.push_back({learns_marks ? TypeSet{1} << type : 0,
                      {parameters.offset_of(type), variance_of_spread(parameters.sigma_of(type)),
                       parameters.z_offset_of(type),
                       parameters.sigma_z.empty() ? 0 : variance_of_spread(parameters.sigma_z_of(type))}});
  }
}

double ClusterFactor::log_count_correction(std::size_t size, std::int64_t before, std::int64_t after) const {
  return power_ * (log_multinomial_weight(size, static_cast<double>(after)) -
                   log_multinomial_weight(size, static_cast<double>(before)) -
                   static_cast<double>(after - before) * count_slope_[size]);
}

double log_likelihood(const Model& model, const Parameters& parameters, const Statistics& statistics) {
  const double log_sigma = std::log(parameters.sigma);
  double total = statistics.log_density +
                 (model.is_flexible()
                      ? statistics.log_scatter
                      : -std::numbers::pi * statistics.spread / (2 * parameters.sigma * parameters.sigma));
  for (TypeSet set = 1; set < statistics.set_counts.size(); ++set)
    total += static_cast<double>(statistics.set_counts[set]) * parameters.log_marks[set];
  if (model.factorises()) {
    total += static_cast<double>(statistics.clusters()) * std::log(parameters.lambda) - parameters.lambda;
  }
  for (std::size_t size = 1; size <= model.types(); ++size) {
    const auto count = static_cast<double>(statistics.counts[size - 1]);
    if (count == 0) continue;
    const double log_p = parameters.log_p[size - 1];
    total += count * model.log_normaliser(size, log_sigma);
    total += model.factorises()
                 ? count * log_p
                 : count * static_cast<double>(size) * log_p + log_multinomial_weight(size, count);
  }
  return total;
}

}  // namespace compclust

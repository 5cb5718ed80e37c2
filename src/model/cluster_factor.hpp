#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/model.hpp"

namespace compclust {

/// The factor f(C) of one cluster under given parameters, raised to a power β:
///
///     log f(C)^β = log_size(|C|) - decay() δ² + β log relative_density(centroid)
///
/// For the Dirichlet-multinomial prior this is a close stand-in that
/// factorises, and log_count_correction() makes up the difference.
class ClusterFactor {
 public:
  /// Stands for log 0. It is finite so that a start with clusters of a forbidden size can shed them.
  static constexpr double forbidden = -1e12;

  explicit ClusterFactor(const Model& model) : model_(&model), log_size_(model.types() + 2) {}

  void set(const Parameters& parameters, double power = 1);

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] double sigma() const { return sigma_; }
  [[nodiscard]] double power() const { return power_; }
  [[nodiscard]] double decay() const { return decay_; }
  /// By size minus one.
  [[nodiscard]] const std::vector<double>& log_p() const { return log_p_; }
  /// Size 0 gives 0, and size k + 1 is forbidden.
  [[nodiscard]] double log_size(std::size_t size) const { return log_size_[size]; }

  /// What log_size() misses when the number of clusters of this size goes from `before` to `after`.
  [[nodiscard]] double log_count_correction(std::size_t size, std::int64_t before, std::int64_t after) const;

 private:
  const Model* model_;
  double sigma_ = 1;
  double power_ = 1;
  double decay_ = 0;
  std::vector<double> log_p_;
  std::vector<double> log_size_;
  std::vector<double> count_slope_;
};

}  // namespace compclust

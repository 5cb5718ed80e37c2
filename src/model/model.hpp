#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/parameters.hpp"
#include "model/priors.hpp"
#include "spatial/interpolator.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// The distance between points if they were spread evenly over the window.
double mean_spacing(const PatternInfo& pattern);

/// The option that takes a model beyond the paper's, such as "--z-column"; empty for the paper's model.
std::string_view flexible_option(const PatternInfo& pattern, const Priors& priors);
inline bool is_flexible(const PatternInfo& pattern, const Priors& priors) {
  return !flexible_option(pattern, priors).empty();
}

/// Parameters of the shapes that these priors give them.
Parameters blank_parameters(const Priors& priors);

/// Fills in the defaults. Throws InputError for values that make no sense for this pattern.
Priors resolve_priors(const ModelOptions& options, const PatternInfo& pattern);

/// log e_s(q) for s = 0..k, the elementary symmetric polynomials. With every q = 1 they are binom(k, s).
std::vector<double> log_mark_sets(std::span<const double> shares);

/// The priors, and the constants of the cluster factor.
class Model {
 public:
  /// The pattern must outlive the model.
  Model(const PatternInfo& pattern, Priors priors);

  [[nodiscard]] const Priors& priors() const { return priors_; }
  [[nodiscard]] bool has_uniform_density() const { return uniform_; }
  /// g over its mean: near 1 in any unit, so that products of many stay in range.
  [[nodiscard]] double relative_density(Location at) const {
    return uniform_ ? 1 : interpolate_(at.x, at.y) * area_;
  }
  [[nodiscard]] std::size_t types() const { return pattern_->types.size(); }
  [[nodiscard]] std::size_t points() const { return pattern_->point_count; }
  /// False for the Dirichlet-multinomial prior, whose clusters interact through their numbers.
  [[nodiscard]] bool factorises() const { return priors_.partition == PartitionPrior::poisson; }

  /// log(mean of g / (c_s σ^(2(s-1)))).
  [[nodiscard]] double log_normaliser(std::size_t size, double log_sigma) const {
    return log_constants_[size] - 2 * static_cast<double>(size - 1) * log_sigma;
  }

  /// The density of σ, λ and the logarithms of p's ratios, on which scale it is bounded.
  [[nodiscard]] double log_prior(const Parameters& parameters) const;

 private:
  const PatternInfo* pattern_;
  Priors priors_;
  bool uniform_;
  Interpolator interpolate_;
  double area_;
  std::vector<double> log_constants_;
};

/// log(N! / (s N)!), the Dirichlet-multinomial prior's weight on N clusters of size s.
double log_multinomial_weight(std::size_t size, double clusters);

}  // namespace compclust

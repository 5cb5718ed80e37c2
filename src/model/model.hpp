#pragma once

#include <cstddef>
#include <numbers>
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

/// The variance on each axis of a member about the centre, where two members are σ apart on average.
inline double variance_of_spread(double sigma) { return sigma * sigma * std::numbers::inv_pi; }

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
  /// The same with groups or a third axis.
  [[nodiscard]] double relative_density(Location at, double z, GroupIndex group) const {
    const double planar = group_scales_.empty()
                              ? (interpolates_ ? interpolate_(at.x, at.y) * area_ : 1)
                              : group_scales_[group] * pattern_->groups[group].density(at.x, at.y);
    return pattern_->z_density ? planar * (*pattern_->z_density)(z)*pattern_->z_density->depth() : planar;
  }
  [[nodiscard]] const PatternInfo& pattern() const { return *pattern_; }
  [[nodiscard]] bool is_flexible() const { return flexible_; }
  /// The one whose offset is 0.
  [[nodiscard]] TypeIndex first_type() const { return first_type_; }
  [[nodiscard]] int axes() const { return pattern_->z_density ? 3 : 2; }
  [[nodiscard]] std::size_t types() const { return pattern_->types.size(); }
  [[nodiscard]] std::size_t points() const { return pattern_->point_count; }
  /// False for the Dirichlet-multinomial prior, whose clusters interact through their numbers.
  [[nodiscard]] bool factorises() const { return priors_.partition == PartitionPrior::poisson; }

  /// log(mean of g / (c_s σ^(2(s-1)))). The flexible model has σ in h, and the powers of 2π here.
  [[nodiscard]] double log_normaliser(std::size_t size, double log_sigma) const {
    return log_constants_[size] - (flexible_ ? 0 : 2 * static_cast<double>(size - 1) * log_sigma);
  }

  /// The density of σ, λ and the logarithms of the ratios of p and of the marks, on which scale it is
  /// bounded.
  [[nodiscard]] double log_prior(const Parameters& parameters) const;

 private:
  const PatternInfo* pattern_;
  Priors priors_;
  TypeIndex first_type_;
  bool flexible_;
  bool interpolates_;
  bool uniform_;
  Interpolator interpolate_;
  double area_;
  std::vector<double> log_constants_;
  std::vector<double> group_scales_;
};

/// log(N! / (s N)!), the Dirichlet-multinomial prior's weight on N clusters of size s.
double log_multinomial_weight(std::size_t size, double clusters);

}  // namespace compclust

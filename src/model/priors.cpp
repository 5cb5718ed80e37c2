#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "compclust/error.hpp"
#include "model/model.hpp"

namespace compclust {

namespace {

constexpr double default_sigma_max_in_spacings = 5;

/// Beyond this, squares and their reciprocals leave the range of a double.
constexpr double largest_magnitude = 1e100;

void require_positive(std::string_view option, double value) {
  if (!(value >= 1 / largest_magnitude && value <= largest_magnitude)) {
    throw InputError(
        fmt::format("{} must be a positive number (between 1e-100 and 1e100), not {}", option, value));
  }
}

std::vector<double> checked_p(std::vector<double> p, std::size_t types) {
  if (p.size() != types) {
    throw InputError(
        fmt::format("--p has {} values, but {} types need one for each cluster size from 1 to {}", p.size(),
                    types, types));
  }
  const double total = std::accumulate(p.begin(), p.end(), 0.0);
  if (std::ranges::any_of(p, [](double share) { return share < 0; }) || !(std::abs(total - 1) <= 0.011)) {
    throw InputError(
        fmt::format("--p must be probabilities that sum to 1, none negative; these sum to {:g}", total));
  }
  for (double& share : p) share /= total;
  return p;
}

std::vector<double> checked_alpha(std::vector<double> alpha, std::size_t types) {
  if (alpha.empty()) alpha = {1 / static_cast<double>(types)};
  if (alpha.size() == 1) alpha.resize(types, alpha.front());
  if (alpha.size() != types) {
    throw InputError(fmt::format("--p-prior has {} values; give one, or one for each of the {} cluster sizes",
                                 alpha.size(), types));
  }
  for (const double value : alpha) {
    if (!(value >= 1e-6 && value <= 1e12)) {
      throw InputError(
          fmt::format("--p-prior must be between 1e-6 and 1e12, not {}; to forbid a size, fix --p", value));
    }
  }
  return alpha;
}

}  // namespace

double mean_spacing(const PatternInfo& pattern) {
  return std::sqrt(pattern.window.area() / pattern.point_count);
}

Parameters blank_parameters(const Priors& priors) {
  return {.log_p = std::vector<double>(priors.alpha.size())};
}

Priors resolve_priors(const ModelOptions& options, const PatternInfo& pattern) {
  const std::size_t types = pattern.types.size();
  Priors priors{
      .fixed_sigma = options.sigma,
      .fixed_lambda = options.lambda,
      .fixed_p = options.p.empty() ? options.p : checked_p(options.p, types),
      .sigma_min = options.sigma_min.value_or(0),
      .sigma_max = options.sigma_max.value_or(default_sigma_max_in_spacings * mean_spacing(pattern)),
      .lambda = options.lambda_prior.value_or(GammaPrior{1, static_cast<double>(pattern.point_count)}),
      .alpha = checked_alpha(options.p_prior, types),
      .marks = options.marks,
      .partition = options.partition_prior};
  if (options.sigma) require_positive("--sigma", *options.sigma);
  if (options.lambda) require_positive("--lambda", *options.lambda);
  if (options.r_max && !(std::isinf(*options.r_max) && *options.r_max > 0))
    require_positive("--r-max", *options.r_max);
  require_positive("--sigma-max", priors.sigma_max);
  require_positive("the shape in --lambda-prior", priors.lambda.shape);
  require_positive("the scale in --lambda-prior", priors.lambda.scale);
  if (!(priors.sigma_min >= 0 && priors.sigma_min < priors.sigma_max)) {
    throw InputError(
        fmt::format("--sigma-min is {:g}; it must be at least 0 and below --sigma-max, which is {:g}",
                    priors.sigma_min, priors.sigma_max));
  }
  if (priors.partition == PartitionPrior::dirichlet_multinomial && (options.lambda || options.lambda_prior)) {
    throw InputError("the Dirichlet-multinomial prior has no lambda; leave out --lambda and --lambda-prior");
  }
  return priors;
}

}  // namespace compclust

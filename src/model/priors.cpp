#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string_view>

#include "compclust/error.hpp"
#include "model/model.hpp"
#include "model/type_set.hpp"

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

void require_below(std::string_view option, double low, double high) {
  if (!(low >= 0 && low < high)) {
    throw InputError(fmt::format("{0}-min is {1:g}; it must be at least 0 and below {0}-max, which is {2:g}",
                                 option, low, high));
  }
}

void resolve_flexible_priors(const ModelOptions& options, const PatternInfo& pattern, Priors& priors) {
  const std::size_t types = pattern.types.size();
  if (priors.marks == Marks::learnt && types > most_learnt_types) {
    throw InputError(
        fmt::format("--marks learnt takes up to {} types, and there are {}; give --marks empirical, or "
                    "choose some with --types",
                    most_learnt_types, types));
  }
  // Of two spreads, the data show only the sum of their squares.
  priors.spread = types > 2 ? options.spread : Spread::shared;
  priors.offsets = options.offsets;
  if (priors.offsets == Offsets::learnt) {
    require_positive("--offset-max", priors.offset_max = options.offset_max.value_or(priors.sigma_max));
  } else if (options.offset_max) {
    throw InputError("--offset-max bounds offsets that are learnt; add --offsets learnt or --model flexible");
  }
  if (pattern.z_density) {
    priors.fixed_sigma_z = options.sigma_z;
    priors.sigma_z_min = options.sigma_z_min.value_or(0);
    priors.sigma_z_max = options.sigma_z_max.value_or(pattern.z_density->depth());
    if (options.sigma_z) require_positive("--sigma-z", *options.sigma_z);
    require_positive("--sigma-z-max", priors.sigma_z_max);
    require_below("--sigma-z", priors.sigma_z_min, priors.sigma_z_max);
  } else if (options.sigma_z || options.sigma_z_min || options.sigma_z_max) {
    throw InputError("--sigma-z and its bounds need a third axis; name it with --z-column");
  }
  if (priors.partition != PartitionPrior::poisson && is_flexible(pattern, priors)) {
    throw InputError(
        fmt::format("--partition-prior dirichlet-multinomial does not combine with {}; leave out one of them",
                    flexible_option(pattern, priors)));
  }
}

}  // namespace

double mean_spacing(const PatternInfo& pattern) { return std::sqrt(pattern.area() / pattern.point_count); }

ModelOptions flexible_model(std::size_t types) {
  ModelOptions options;
  options.marks = types <= most_learnt_types ? Marks::learnt : Marks::empirical;
  options.spread = Spread::by_type;
  options.offsets = Offsets::learnt;
  // Among many sizes Dirichlet(1/k) has a mode for each choice of a few.
  if (types > 4) options.p_prior = {0.5};
  return options;
}

std::string_view flexible_option(const PatternInfo& pattern, const Priors& priors) {
  if (priors.marks == Marks::learnt) return "--marks learnt";
  if (priors.spread == Spread::by_type) return "--spread by-type";
  if (priors.offsets == Offsets::learnt) return "--offsets learnt";
  if (pattern.has_errors) return "--error-column";
  if (pattern.z_density) return "--z-column";
  return pattern.groups.empty() ? "" : "--group-column";
}

Parameters blank_parameters(const Priors& priors) {
  const std::size_t types = priors.alpha.size();
  const auto values = [](bool applies, std::size_t count) {
    return std::vector<double>(applies ? count : 0);
  };
  const bool by_type = priors.spread == Spread::by_type;
  const bool offsets = priors.offsets == Offsets::learnt;
  const bool has_z = priors.sigma_z_max > 0;
  return {.log_p = values(true, types),
          .sigma_by_type = values(by_type, types),
          .sigma_z = values(has_z, 1),
          .sigma_z_by_type = values(has_z && by_type, types),
          .offset_x = values(offsets, types),
          .offset_y = values(offsets, types),
          .offset_z = values(has_z && offsets, types),
          .log_marks = values(priors.marks == Marks::learnt, 1U << std::min(types, most_learnt_types))};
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
  require_below("--sigma", priors.sigma_min, priors.sigma_max);
  resolve_flexible_priors(options, pattern, priors);
  if (priors.partition == PartitionPrior::dirichlet_multinomial && (options.lambda || options.lambda_prior)) {
    throw InputError("the Dirichlet-multinomial prior has no lambda; leave out --lambda and --lambda-prior");
  }
  return priors;
}

}  // namespace compclust

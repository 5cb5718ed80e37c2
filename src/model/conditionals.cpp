#include "model/conditionals.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "model/type_set.hpp"

namespace compclust {

// A Dirichlet vector is a row of Gamma variables over their sum, which is independent of it. Drawing a
// fresh sum recovers such a row, whose members are then updated one by one.
void draw_p(const Priors& priors, const Statistics& statistics, double power, double strength, Random& random,
            std::vector<double>& log_p, std::size_t least_size) {
  double total_shape = 0;
  for (std::size_t at = 0; at < log_p.size(); ++at)
    total_shape += p_conditional(priors, statistics, power, at);
  const double log_old_sum = random.log_gamma(total_shape);
  for (double& value : log_p) value += log_old_sum;
  for (std::size_t at = least_size - 1; at < log_p.size(); ++at) {
    log_p[at] = whole_gamma(p_conditional(priors, statistics, power, at), 1)
                    .log_overrelaxed_draw(log_p[at], strength, random);
  }
  const double largest = std::ranges::max(log_p);
  double sum = 0;
  for (const double value : log_p) sum += std::exp(value - largest);
  const double log_sum = largest + std::log(sum);
  for (double& value : log_p) value -= log_sum;
}

TruncatedGamma precision_conditional(const Priors& priors, const Statistics& statistics, double power) {
  return {.shape = power * static_cast<double>(statistics.merges()) - 0.5,
          .rate = power * std::numbers::pi * statistics.spread / 2,
          .log_low = -2 * std::log(priors.sigma_max),
          .log_high = -2 * std::log(priors.sigma_min)};
}

TruncatedGamma lambda_conditional(const Priors& priors, const Statistics& statistics, double power) {
  return whole_gamma(priors.lambda.shape + power * static_cast<double>(statistics.clusters()),
                     1 / priors.lambda.scale + power);
}

double p_conditional(const Priors& priors, const Statistics& statistics, double power, std::size_t at) {
  const double weight = priors.partition == PartitionPrior::poisson ? 1 : static_cast<double>(at + 1);
  return priors.alpha[at] + power * weight * static_cast<double>(statistics.counts[at]);
}

void draw_marks(const Statistics& statistics, double power, double strength, Random& random,
                std::vector<double>& log_marks) {
  const auto shape_of = [&](TypeSet set) {
    return 1 + power * static_cast<double>(statistics.set_counts[set]);
  };
  // By size, the shape of a fresh sum as in draw_p(), and then its logarithm.
  std::array<double, most_learnt_types + 1> sums{};
  for (TypeSet set = 1; set < log_marks.size() && strength > 0; ++set)
    sums[std::popcount(set)] += shape_of(set);
  for (double& sum : sums) sum = sum > 0 ? random.log_gamma(sum) : 0;
  for (TypeSet set = 1; set < log_marks.size(); ++set) {
    log_marks[set] = whole_gamma(shape_of(set), 1)
                         .log_overrelaxed_draw(log_marks[set] + sums[std::popcount(set)], strength, random);
  }
  normalise_within_sizes(log_marks);
}

void draw_paper_parameters(const Model& model, const Statistics& statistics, double power,
                           const Overrelaxation& overrelaxation, Random& random, Parameters& parameters) {
  const Priors& priors = model.priors();
  if (!priors.fixed_sigma && !model.is_flexible()) {
    const double log_precision =
        precision_conditional(priors, statistics, power)
            .log_overrelaxed_draw(-2 * std::log(parameters.sigma), overrelaxation.sigma, random);
    parameters.sigma = std::clamp(std::exp(-log_precision / 2), priors.sigma_min, priors.sigma_max);
  }
  if (!priors.fixed_lambda && model.factorises()) {
    const double log_lambda =
        lambda_conditional(priors, statistics, power)
            .log_overrelaxed_draw(std::log(parameters.lambda), overrelaxation.lambda, random);
    parameters.lambda = std::max(std::exp(log_lambda), 1e-300);
  }
  if (priors.fixed_p.empty()) draw_p(priors, statistics, power, overrelaxation.p, random, parameters.log_p);
}

void draw_parameters(const Model& model, const Statistics& statistics, double power,
                     const Overrelaxation& overrelaxation, Random& random, Parameters& parameters) {
  draw_paper_parameters(model, statistics, power, overrelaxation, random, parameters);
  if (model.priors().marks == Marks::learnt)
    draw_marks(statistics, power, overrelaxation.p, random, parameters.log_marks);
}

}  // namespace compclust

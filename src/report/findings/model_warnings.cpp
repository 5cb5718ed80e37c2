#include <fmt/format.h>

#include <cmath>

#include "analysis/distributions.hpp"
#include "report/findings/warnings.hpp"
#include "report/findings/wording.hpp"

namespace compclust {
namespace {

/// The number of clusters that the prior expects: Poisson for a fixed λ, else negative binomial.
struct ExpectedClusters {
  double mean = 0;
  double dispersion = 1;  ///< The variance over the mean.

  explicit ExpectedClusters(const Priors& priors)
      : mean(priors.fixed_lambda.value_or(priors.lambda.shape * priors.lambda.scale)),
        dispersion(priors.fixed_lambda ? 1 : 1 + priors.lambda.scale) {}

  /// By the Gamma distribution of the same mean and variance.
  [[nodiscard]] bool is_far_in_tail(double clusters) const {
    constexpr double tail = 0.001;
    const double shape = mean / dispersion;
    if (shape > 1e6)
      return std::abs(clusters - mean) > normal_quantile(1 - tail) * std::sqrt(mean * dispersion);
    const double below = gamma_below(shape, clusters / dispersion);
    // A vague prior has most of its mass far above any answer, and pulls nowhere.
    return (below > 1 - tail && clusters > dispersion) || (below < tail && shape > 2);
  }
};

/// With λ integrated out, its prior weighs N clusters by Γ(a + N) (θ / (θ + 1))^N. Compare that weight with
/// the default's. Its slope shifts N by the variance of N times the slope, and its curvature is the precision
/// it adds.
bool prior_shapes_cluster_count(const GammaPrior& prior, double points, const ParameterSummary& clusters) {
  const double n = clusters.mean;
  const double slope = std::log((prior.shape + n) / (1 + n) * (1 + 1 / points) / (1 + 1 / prior.scale));
  const double curvature = 1 / (1 + n) - 1 / (prior.shape + n);
  const double shift_in_sds = clusters.sd * std::abs(slope);
  const double share_of_precision = clusters.sd * clusters.sd * curvature;
  return shift_in_sds > 1 || share_of_precision > 0.5;
}

std::string lambda_warning(const Priors& priors, const Diagnosis& diagnosis) {
  const ExpectedClusters expected(priors);
  const std::string conflict =
      fmt::format("expects {} clusters, give or take {}, lone points included; the run has about {}",
                  rounded(expected.mean), rounded(std::sqrt(expected.mean * expected.dispersion), 2),
                  whole(diagnosis.n_clusters.mean));
  if (priors.fixed_lambda) {
    return fmt::format("The fixed lambda drives the answer. It {}. Fit again without --lambda and compare.",
                       conflict);
  }
  return fmt::format(
      "The prior on lambda drives the answer. Before seeing any data, Gamma({:g}, {:g}) {}. Such a prior can "
      "invent "
      "clusters or hide them: fit again without --lambda-prior and compare.",
      priors.lambda.shape, priors.lambda.scale, conflict);
}

void warn_of_sigma(const RunSet& runs, const Diagnosis& diagnosis, Warnings& warnings) {
  const Priors& priors = runs.header().priors;
  if (priors.fixed_sigma || diagnosis.checks.refutes_clusters()) return;
  const auto length = [&runs](double value) { return with_unit(rounded(value), runs.pattern().unit); };
  const ParameterSummary& sigma = diagnosis.sigma;
  const double margin = 0.05 * (sigma.hpd_high - sigma.hpd_low);
  if (!diagnosis.clustering_is_evident) {
    warnings.push_back(
        fmt::format("sigma is not identified: with no clear clustering there are no distances to measure, so "
                    "its figures mostly "
                    "reflect its prior, which ends at {}.{}",
                    length(priors.sigma_max),
                    diagnosis.checks.misses_pairing() ? "" : " This is a finding, not a fault."));
  } else if (sigma.hpd_high + margin >= priors.sigma_max) {
    warnings.push_back(
        fmt::format("sigma reaches the top of its prior, {}, so the data do not bound it. Raise --sigma-max; "
                    "if sigma follows, it "
                    "is not identified, and the clusters may only be unevenness that the density misses.",
                    length(priors.sigma_max)));
  } else if (priors.sigma_min > 0 && sigma.hpd_low - margin <= priors.sigma_min) {
    warnings.push_back(
        fmt::format("sigma reaches the bottom of its prior, {}, so clusters may be tighter than it says. "
                    "Look for one thing "
                    "recorded under two types; lower --sigma-min only if the coordinates are that precise.",
                    length(priors.sigma_min)));
  }
}

}  // namespace

bool lambda_drives_answer(const RunSet& runs, const Diagnosis& diagnosis) {
  const Priors& priors = runs.header().priors;
  const double points = runs.pattern().point_count;
  if (priors.partition != PartitionPrior::poisson || std::isnan(diagnosis.n_clusters.mean)) return false;
  return ExpectedClusters(priors).is_far_in_tail(diagnosis.n_clusters.mean) ||
         (!priors.fixed_lambda && prior_shapes_cluster_count(priors.lambda, points, diagnosis.n_clusters));
}

Warnings model_warnings(const RunSet& runs, const Diagnosis& diagnosis) {
  const Priors& priors = runs.header().priors;
  Warnings warnings;
  if (lambda_drives_answer(runs, diagnosis)) warnings.push_back(lambda_warning(priors, diagnosis));
  warn_of_sigma(runs, diagnosis, warnings);
  if ((diagnosis.clustering_is_evident || priors.fixed_sigma) && diagnosis.truncation.is_pressed)
    warnings.push_back(truncation_warning(runs, diagnosis.truncation, diagnosis.sigma));
  if (diagnosis.truncation.vague_points > 0)
    warnings.push_back(vague_points_warning(runs, diagnosis.truncation));
  return warnings;
}

}  // namespace compclust

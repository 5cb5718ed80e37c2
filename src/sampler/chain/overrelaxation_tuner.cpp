#include "sampler/chain/overrelaxation_tuner.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

namespace {

constexpr double strongest = 0.98;
/// Going beyond no correlation helps the partition too, and this much costs little in the tails.
constexpr double overshoot = 2.5;

}  // namespace

void OverrelaxationTuner::Conditionals::add(double conditional_mean, double conditional_variance) {
  const double deviation = conditional_mean - mean;
  mean += deviation / ++count;
  squares += deviation * (conditional_mean - mean);
  variances += conditional_variance;
}

double OverrelaxationTuner::Conditionals::strength() const {
  return count < 8 ? 0 : std::min(strongest, overshoot * squares / variances);
}

void OverrelaxationTuner::observe(const Priors& priors, const Statistics& statistics) {
  const std::array gammas{precision_conditional(priors, statistics, 1),
                          lambda_conditional(priors, statistics, 1),
                          whole_gamma(p_conditional(priors, statistics, 1, 0), 1)};
  for (std::size_t at = 0; at < gammas.size(); ++at) {
    const TruncatedGamma& gamma = gammas[at];
    if (gamma.shape > 1 && gamma.rate > 0)
      observed_[at].add(std::log(gamma.shape / gamma.rate), 1 / gamma.shape);
  }
}

void OverrelaxationTuner::tune() {
  strengths_ = {observed_[0].strength(), observed_[1].strength(), observed_[2].strength()};
  observed_ = {};
}

void OverrelaxationTuner::archive(Archive& archive) {
  for (double* strength : {&strengths_.sigma, &strengths_.lambda, &strengths_.p})
    archive("overrelaxation", *strength);
  for (Conditionals& each : observed_) {
    for (double* sum : {&each.count, &each.mean, &each.squares, &each.variances})
      archive("overrelaxation_sums", *sum);
  }
}

}  // namespace compclust

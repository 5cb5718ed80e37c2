// Simulation-based calibration (Talts et al., 2018) of the whole sampler: a parameter drawn from the prior
// has a uniform rank among the posterior draws for a pattern simulated from it.
//
//     [mpirun -n R] calibration PATTERNS [KERNEL [FACTOR]]
//
// FACTOR multiplies σ in the simulation alone, to show that a wrong model is caught.

#include <boost/math/distributions/chi_squared.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "analysis/autocorrelation.hpp"
#include "compclust/parallel/session.hpp"
#include "compclust/sampler/fit.hpp"
#include "model/random.hpp"
#include "model/simulation.hpp"

namespace compclust {
namespace {

constexpr std::size_t types = 4;
constexpr std::size_t draws = 39;
constexpr std::array quantities{"sigma", "lambda", "N", "p[1]", "p[2]", "p[3]", "p[4]"};
/// The chance that a sound sampler fails any of the tests.
constexpr double false_alarm = 0.005;

using Values = std::array<double, quantities.size()>;

FitOptions calibration_options(const std::string& kernel) {
  return {.window = Window(Box{0, 0, 12, 12}),
          .density = "uniform",
          .model = {.sigma_min = 0.15,
                    .sigma_max = 0.6,
                    .lambda_prior = GammaPrior{10, 4},
                    .p_prior = {1},
                    .r_max = 1.5},
          .sampler = {
              .chains = 1, .warmup = 300, .draws = draws, .thin = 60, .kernel = kernel, .block_cells = 4}};
}

SimulationOptions draw_from_prior(const FitOptions& options, Random& random) {
  const ModelOptions& priors = options.model;
  SimulationOptions truth{.window = *options.window, .seed = random(), .keep_outside = true};
  truth.sigma = std::lerp(*priors.sigma_min, *priors.sigma_max, random.uniform());
  truth.lambda = priors.lambda_prior->scale * std::exp(random.log_gamma(priors.lambda_prior->shape));
  for (std::size_t size = 0; size < types; ++size)
    truth.p.push_back(std::exp(random.log_gamma(priors.p_prior[0])));
  const double total = std::accumulate(truth.p.begin(), truth.p.end(), 0.0);
  for (double& share : truth.p) share /= total;
  return truth;
}

/// Rejecting the other patterns, parameters and all, leaves just the model that is fitted. That every point
/// is inside and every type is present is a fact of the data, which the posterior conditions on anyway; and
/// truncation drops the partitions with a wide cluster and renormalises nothing.
bool fits_the_model(const SimulatedPattern& pattern, const FitOptions& options) {
  std::array<bool, types> present{};
  for (std::size_t at = 0; at < pattern.points.size(); ++at) {
    const Point& point = pattern.points[at];
    if (!options.window->contains({point.x, point.y})) return false;
    present[point.type] = true;
    for (std::size_t mate = at; mate-- > 0 && pattern.clusters[mate] == pattern.clusters[at];) {
      if (std::hypot(point.x - pattern.points[mate].x, point.y - pattern.points[mate].y) >=
          *options.model.r_max)
        return false;
    }
  }
  return std::ranges::count(present, false) == 0;
}

struct Trial {
  Pattern pattern;
  Values truth;
};

Trial draw_trial(const FitOptions& options, double sigma_factor, Random& random) {
  while (true) {
    const SimulationOptions truth = draw_from_prior(options, random);
    SimulationOptions simulation = truth;
    simulation.sigma *= sigma_factor;
    const SimulatedPattern pattern = simulate_pattern(simulation);
    if (!fits_the_model(pattern, options)) continue;
    Trial trial{{pattern.points, {"a", "b", "c", "d"}, {}},
                {truth.sigma, truth.lambda, static_cast<double>(pattern.clusters.back())}};
    std::ranges::copy(truth.p, trial.truth.end() - types);
    // The simulator lists a cluster's members together, which must not help the sampler.
    std::ranges::sort(trial.pattern.points, {}, &Point::y);
    return trial;
  }
}

/// The ranks of one quantity.
class RankHistogram {
 public:
  explicit RankHistogram(std::size_t bins) : counts_(bins) {}

  /// Ties, which N has, are broken at random.
  void add(double truth, const std::vector<double>& posterior, Random& random) {
    const auto below = std::ranges::count_if(posterior, [&](double draw) { return draw < truth; });
    const std::size_t rank = below + random.below(std::ranges::count(posterior, truth) + 1);
    ranks_.push_back(static_cast<double>(rank));
    ++counts_[rank * counts_.size() / (draws + 1)];
    const std::vector<double> correlations = autocorrelation({posterior}, 1);
    if (!correlations.empty()) correlations_.push_back(correlations[1]);
  }

  /// Of Pearson's test.
  [[nodiscard]] double shape_p_value() const {
    const auto bins = static_cast<double>(counts_.size());
    const double expected = std::accumulate(counts_.begin(), counts_.end(), 0.0) / bins;
    double statistic = 0;
    for (const int count : counts_) statistic += (count - expected) * (count - expected) / expected;
    return cdf(complement(boost::math::chi_squared(bins - 1), statistic));
  }

  /// Of the mean rank, which shows a bias sooner.
  [[nodiscard]] double mean_p_value() const {
    const double variance = ((draws + 1.0) * (draws + 1.0) - 1) / 12 / static_cast<double>(ranks_.size());
    return std::erfc(std::abs(mean_of(ranks_) - draws / 2.0) / std::sqrt(2 * variance));
  }

  [[nodiscard]] const std::vector<int>& counts() const { return counts_; }
  [[nodiscard]] double lag_one_correlation() const { return mean_of(correlations_); }

 private:
  std::vector<int> counts_;
  std::vector<double> ranks_;
  std::vector<double> correlations_;
};

bool report(const std::vector<RankHistogram>& histograms) {
  fmt::print(
      "| | Ranks, low to high | Lag-1 correlation of draws | p of shape | p of mean | |\n| --- | --- | --- | "
      "--- | --- | --- |\n");
  bool all_uniform = true;
  for (std::size_t at = 0; at < quantities.size(); ++at) {
    const RankHistogram& ranks = histograms[at];
    const bool uniform =
        std::min(ranks.shape_p_value(), ranks.mean_p_value()) > false_alarm / (2 * quantities.size());
    fmt::print("| {} | {} | {:.2f} | {:.2g} | {:.2g} | {} |\n", quantities[at],
               fmt::join(ranks.counts(), " "), ranks.lag_one_correlation(), ranks.shape_p_value(),
               ranks.mean_p_value(), uniform ? "uniform" : "NOT UNIFORM");
    all_uniform = all_uniform && uniform;
  }
  return all_uniform;
}

bool calibrate(const Session& session, std::uint32_t patterns, const std::string& kernel,
               double sigma_factor) {
  FitOptions options = calibration_options(kernel);
  std::vector<RankHistogram> histograms(quantities.size(), RankHistogram(patterns < 200 ? 4 : 10));
  for (std::uint32_t number = 0; number < patterns; ++number) {
    Random random({.seed = 1, .chain = number});
    const Trial trial = draw_trial(options, sigma_factor, random);
    options.sampler.seed = number + 1;
    const FitResult result = fit(trial.pattern, options);
    if (!session.is_root()) continue;
    std::vector<const Estimate*> estimates{&result.sigma, &result.lambda, &result.n_clusters};
    for (const Estimate& p : result.p) estimates.push_back(&p);
    for (std::size_t at = 0; at < quantities.size(); ++at)
      histograms[at].add(trial.truth[at], estimates[at]->draws[0], random);
  }
  return !session.is_root() || report(histograms);
}

}  // namespace
}  // namespace compclust

int main(int argc, char** argv) {
  const compclust::Session session;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const int patterns = words.empty() ? 0 : std::atoi(argv[1]);
  if (patterns < 20)
    return session.fail("usage: calibration PATTERNS [KERNEL [FACTOR]], with 20 patterns or more", 2);
  try {
    const std::string kernel = words.size() > 1 ? words[1] : "auto";
    return compclust::calibrate(session, patterns, kernel, words.size() > 2 ? std::stod(words[2]) : 1) ? 0
                                                                                                       : 1;
  } catch (const std::exception& error) {
    return session.fail(error.what(), 2);
  }
}

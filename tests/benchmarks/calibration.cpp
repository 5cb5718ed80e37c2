// Simulation-based calibration (Talts et al., 2018) of the whole sampler: a parameter drawn from the prior
// has a uniform rank among the posterior draws for a pattern simulated from it.
//
//     [mpirun -n R] calibration PATTERNS [KERNEL [FACTOR [MODEL]]]
//
// FACTOR multiplies σ in the simulation alone, to show that a wrong model is caught. MODEL is "paper",
// "flexible" (in three dimensions) or "errors" (the same with errors, whose clusters are not pooled).

#include <boost/math/distributions/chi_squared.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "analysis/autocorrelation.hpp"
#include "compclust/parallel/session.hpp"
#include "compclust/sampler/fit.hpp"
#include "model/random.hpp"
#include "model/simulation.hpp"
#include "model/type_set.hpp"

namespace compclust {
namespace {

constexpr std::size_t types = 4;
constexpr std::size_t draws = 39;
/// The chance that a sound sampler fails any of the tests.
constexpr double false_alarm = 0.005;

/// By the names of FitResult::parameters.
using Values = std::map<std::string, double>;

struct Study {
  std::string kernel;
  double sigma_factor;
  std::string model;
};

FitOptions calibration_options(const Study& study) {
  FitOptions options{
      .window = Window(Box{0, 0, 12, 12}),
      .density = "uniform",
      .model = {.sigma_min = 0.15,
                .sigma_max = 0.6,
                .lambda_prior = GammaPrior{10, 4},
                .p_prior = {1},
                .r_max = 1.5},
      .sampler = {
          .chains = 1, .warmup = 300, .draws = draws, .thin = 60, .kernel = study.kernel, .block_cells = 4}};
  if (study.model == "paper") return options;
  options.z_range = {0, 12};
  ModelOptions& model = options.model;
  model.marks = Marks::learnt;
  model.spread = Spread::by_type;
  model.offsets = Offsets::learnt;
  model.offset_max = 0.3;
  model.sigma_z_min = 0.2;
  model.sigma_z_max = 0.9;
  model.r_max = 2;
  options.sampler.thin = 30;
  return options;
}

SimulationOptions draw_from_prior(const FitOptions& options, Random& random) {
  const ModelOptions& priors = options.model;
  SimulationOptions truth{
      .window = *options.window, .seed = random(), .keep_outside = true, .types = {"a", "b", "c", "d"}};
  truth.sigma = std::lerp(*priors.sigma_min, *priors.sigma_max, random.uniform());
  truth.lambda = priors.lambda_prior->scale * std::exp(random.log_gamma(priors.lambda_prior->shape));
  for (std::size_t size = 0; size < types; ++size)
    truth.p.push_back(std::exp(random.log_gamma(priors.p_prior[0])));
  const double total = std::accumulate(truth.p.begin(), truth.p.end(), 0.0);
  for (double& share : truth.p) share /= total;
  if (!options.z_range) return truth;
  truth.z_range = options.z_range;
  for (TypeSet set = 0; set < 1U << types; ++set) truth.marks.push_back(std::exp(random.log_gamma(1)));
  for (std::size_t type = 0; type < types; ++type) {
    truth.sigma_by_type.push_back(std::lerp(*priors.sigma_min, *priors.sigma_max, random.uniform()));
    truth.sigma_z.push_back(std::lerp(*priors.sigma_z_min, *priors.sigma_z_max, random.uniform()));
    for (auto* offsets : {&truth.offset_x, &truth.offset_y, &truth.offset_z})
      offsets->push_back(type == 0 ? 0 : *priors.offset_max * (2 * random.uniform() - 1));
  }
  return truth;
}

Values true_values(const SimulationOptions& truth, const SimulatedPattern& pattern) {
  Values values{{"lambda", truth.lambda}, {"n_clusters", pattern.clusters.back()}};
  for (std::size_t size = 1; size <= types; ++size) values[fmt::format("p[{}]", size)] = truth.p[size - 1];
  if (truth.marks.empty()) {
    values["sigma"] = truth.sigma;
    return values;
  }
  for (std::size_t type = 0; type < types; ++type) {
    const std::string label = '[' + truth.types[type] + ']';
    values["sigma" + label] = truth.sigma_by_type[type];
    values["sigma_z" + label] = truth.sigma_z[type];
    if (type == 0) continue;
    values["offset_x" + label] = truth.offset_x[type];
    values["offset_y" + label] = truth.offset_y[type];
    values["offset_z" + label] = truth.offset_z[type];
  }
  std::vector<TypeSet> sets(pattern.clusters.back() + 1);
  for (std::size_t at = 0; at < pattern.points.size(); ++at)
    sets[pattern.clusters[at]] |= 1U << pattern.points[at].type;
  for (TypeSet set = 1; set < 1U << types; ++set)
    values["N[" + set_name(set, truth.types) + "]"] = static_cast<double>(std::ranges::count(sets, set));
  return values;
}

/// Rejecting the other patterns, parameters and all, leaves just the model that is fitted. That every point
/// is inside and every type is present is a fact of the data, which the posterior conditions on anyway; and
/// truncation drops the partitions with a wide cluster and renormalises nothing.
bool fits_the_model(const SimulatedPattern& pattern, const FitOptions& options) {
  std::array<bool, types> present{};
  for (std::size_t at = 0; at < pattern.points.size(); ++at) {
    const Point& point = pattern.points[at];
    if (!options.window->contains({point.x, point.y})) return false;
    if (options.z_range && !(pattern.measurements[at].z >= options.z_range->first &&
                             pattern.measurements[at].z <= options.z_range->second))
      return false;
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

Trial draw_trial(const FitOptions& options, const Study& study, Random& random) {
  while (true) {
    const SimulationOptions truth = draw_from_prior(options, random);
    SimulationOptions simulation = truth;
    simulation.sigma *= study.sigma_factor;
    for (double& sigma : simulation.sigma_by_type) sigma *= study.sigma_factor;
    if (study.model == "errors") simulation.errors = simulation.z_errors = {0, 0.25};
    const SimulatedPattern pattern = simulate_pattern(simulation);
    if (!fits_the_model(pattern, options)) continue;
    // The simulator lists a cluster's members together, which must not help the sampler.
    std::vector<std::size_t> order(pattern.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t at) { return pattern.points[at].y; });
    SimulatedPattern sorted;
    for (const std::size_t at : order) {
      sorted.points.push_back(pattern.points[at]);
      if (!pattern.measurements.empty()) sorted.measurements.push_back(pattern.measurements[at]);
    }
    return {Simulator(simulation).pattern_of(sorted), true_values(truth, pattern)};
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

bool report(const std::map<std::string, RankHistogram>& histograms) {
  fmt::print(
      "| | Ranks, low to high | Lag-1 correlation of draws | p of shape | p of mean | |\n| --- | --- | --- | "
      "--- | --- | --- |\n");
  bool all_uniform = true;
  for (const auto& [name, ranks] : histograms) {
    const bool uniform =
        std::min(ranks.shape_p_value(), ranks.mean_p_value()) > false_alarm / (2 * histograms.size());
    fmt::print("| {} | {} | {:.2f} | {:.2g} | {:.2g} | {} |\n", name, fmt::join(ranks.counts(), " "),
               ranks.lag_one_correlation(), ranks.shape_p_value(), ranks.mean_p_value(),
               uniform ? "uniform" : "NOT UNIFORM");
    all_uniform = all_uniform && uniform;
  }
  return all_uniform;
}

bool calibrate(const Session& session, std::uint32_t patterns, const Study& study) {
  FitOptions options = calibration_options(study);
  std::map<std::string, RankHistogram> histograms;
  for (std::uint32_t number = 0; number < patterns; ++number) {
    Random random({.seed = 1, .chain = number});
    const Trial trial = draw_trial(options, study, random);
    options.sampler.seed = number + 1;
    const FitResult result = fit(trial.pattern, options);
    if (!session.is_root()) continue;
    for (const auto& [name, truth] : trial.truth)
      histograms.try_emplace(name, patterns < 200 ? 4 : 10)
          .first->second.add(truth, result.parameters.at(name).draws[0], random);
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
    return session.fail("usage: calibration PATTERNS [KERNEL [FACTOR [MODEL]]], with 20 patterns or more", 2);
  try {
    const compclust::Study study{words.size() > 1 ? words[1] : "auto",
                                 words.size() > 2 ? std::stod(words[2]) : 1,
                                 words.size() > 3 ? words[3] : "paper"};
    return compclust::calibrate(session, patterns, study) ? 0 : 1;
  } catch (const std::exception& error) {
    return session.fail(error.what(), 2);
  }
}

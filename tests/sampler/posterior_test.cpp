#include <gtest/gtest.h>

#include <array>
#include <bit>
#include <map>
#include <numeric>

#include "compclust/sampler/fit.hpp"
#include "support/enumerator.hpp"

// The whole sampler, with σ, λ and p inferred, against the posterior by enumeration: λ and p are integrated
// out in closed form, and σ on a grid.

namespace compclust {
namespace {

constexpr double alpha = 0.7;
constexpr GammaPrior lambda_prior{3, 2};
constexpr double sigma_min = 0.1;
constexpr double sigma_max = 1.5;
constexpr double r_max = 1.4;

const Pattern& small_pattern() {
  static const Pattern pattern{{{0.3, 0.4, 0},
                                {0.7, 0.5, 1},
                                {0.5, 0.9, 2},
                                {1.4, 0.8, 0},
                                {1.9, 1.1, 1},
                                {2.4, 0.7, 0},
                                {3.1, 1.2, 2},
                                {3.3, 0.9, 0}},
                               {"a", "b", "c"},
                               {}};
  return pattern;
}

/// log of the partition prior's part that holds λ and p, averaged over their priors.
double log_marginal_prior(const std::vector<double>& counts, bool multinomial) {
  double total = 0;
  double all_shapes = 0;
  for (std::size_t size = 1; size < counts.size(); ++size) {
    const double shape = alpha + counts[size] * static_cast<double>(multinomial ? size : 1);
    total += std::lgamma(shape);
    all_shapes += shape;
  }
  const double clusters = std::accumulate(counts.begin(), counts.end(), 0.0);
  const double of_lambda =
      std::lgamma(lambda_prior.shape + clusters) - clusters * std::log(1 + 1 / lambda_prior.scale);
  return total - std::lgamma(all_shapes) + (multinomial ? 0 : of_lambda);
}

/// The same for learnt marks: a Dirichlet(1, ..., 1) for each size of three types.
double log_marginal_marks(const exact::Labels& labels) {
  std::map<PointNumber, unsigned> sets;
  for (PointNumber point = 0; point < labels.size(); ++point)
    sets[labels[point]] |= 1U << small_pattern().points[point].type;
  std::array<double, 8> of_set{};
  std::array<double, 4> of_size{0, 3, 3, 1};
  double total = 0;
  for (const auto& [lead, set] : sets) total += std::log(++of_set[set] / of_size[std::popcount(set)]++);
  return total;
}

/// With errors, and with all but one point in the first of two groups.
Pattern flexible_pattern() {
  Pattern pattern = small_pattern();
  pattern.errors = {0.1, 0.3, 0.05, 0.5, 0.2, 0.1, 0.4, 0};
  pattern.groups = {"one", "two"};
  pattern.points[5].group = 1;
  return pattern;
}

exact::Flexible flexible_terms(const Pattern& pattern, double sigma) {
  exact::Flexible terms{
      .sigmas = std::vector(3, exact::Flexible::Axes{sigma, sigma, 0}),
      .offsets = std::vector(3, exact::Flexible::Axes{}),
      .z = std::vector(8, 0.0),
      .marks = std::vector(8, 1.0),
      .g = [](const exact::Flexible::Axes&, GroupIndex group) { return (group == 0 ? 7.0 : 1.0) / 8 / 8; }};
  for (const double error : pattern.errors) terms.errors.push_back({error, error, 0});
  return terms;
}

struct ExactMeans {
  double sigma = 0;
  double clusters = 0;
  double p1 = 0;
  std::map<std::pair<PointNumber, PointNumber>, double> links;
};

ExactMeans exact_means(const Pattern& pattern, const ModelOptions& model) {
  const bool flexible = model.marks == Marks::learnt;
  const bool multinomial = model.partition_prior == PartitionPrior::dirichlet_multinomial;
  // With λ and every p at 1, the enumerator leaves out just what log_marginal_prior() puts in.
  exact::Target target{.p = {1, 1, 1},
                       .g = [](double, double) { return 1.0 / 8; },
                       .r_max = r_max,
                       .empirical_marks = model.marks == Marks::empirical,
                       .dirichlet_multinomial = multinomial};
  const std::vector<exact::Outcome> partitions = exact::Enumerator(pattern.points, target).posterior();
  ExactMeans means;
  double mass = 0;
  constexpr int steps = 70;
  for (int step = 0; step < steps; ++step) {
    target.sigma = std::lerp(sigma_min, sigma_max, (step + 0.5) / steps);
    if (flexible) target.flexible = flexible_terms(pattern, target.sigma);
    const exact::Enumerator enumerator(pattern.points, target);
    for (const exact::Outcome& outcome : partitions) {
      const exact::Labels& labels = outcome.labels;
      std::vector<double> counts(4);
      for (PointNumber lead = 0; lead < labels.size(); ++lead)
        counts[std::ranges::count(labels, lead)] += labels[lead] == lead ? 1 : 0;
      const double weight =
          std::exp(enumerator.log_posterior(labels) + log_marginal_prior(counts, multinomial) +
                   (flexible ? log_marginal_marks(labels) : 0));
      const double clusters = counts[1] + counts[2] + counts[3];
      mass += weight;
      means.sigma += weight * target.sigma;
      means.clusters += weight * clusters;
      means.p1 += weight * (alpha + counts[1]) /
                  (3 * alpha + (multinomial ? static_cast<double>(labels.size()) : clusters));
      for (PointNumber b = 0; b < labels.size(); ++b) {
        for (PointNumber a = 0; a < b; ++a) means.links[{a, b}] += labels[a] == labels[b] ? weight : 0;
      }
    }
  }
  for (double* mean : {&means.sigma, &means.clusters, &means.p1}) *mean /= mass;
  for (auto& [pair, probability] : means.links) probability /= mass;
  return means;
}

FitOptions small_options() {
  FitOptions options;
  options.window = Window(Box{0, 0, 4, 2});
  options.density = "uniform";
  options.model = {.sigma_min = sigma_min,
                   .sigma_max = sigma_max,
                   .lambda_prior = lambda_prior,
                   .p_prior = {alpha},
                   .r_max = r_max};
  options.sampler.block_cells = 2;
  options.sampler.draws = 15'000;
  return options;
}

void expect_exact(const FitOptions& options, const Pattern& pattern = small_pattern()) {
  const FitResult result = fit(pattern, options);
  ExactMeans exact = exact_means(pattern, options.model);
  // Five standard errors, which the least ESS keeps small.
  EXPECT_GT(result.n_clusters.summary.ess_bulk, 2000);
  EXPECT_NEAR(result.sigma.summary.mean, exact.sigma, 5 * result.sigma.summary.mcse);
  EXPECT_NEAR(result.n_clusters.summary.mean, exact.clusters, 5 * result.n_clusters.summary.mcse);
  EXPECT_NEAR(result.p[0].summary.mean, exact.p1, 5 * result.p[0].summary.mcse);
  // Links are taken to mix no more slowly than N, the slowest quantity here.
  for (const LinkProbability& link : result.links) exact.links[{link.a, link.b}] -= link.probability;
  for (const auto& [pair, error] : exact.links) {
    EXPECT_LT(std::abs(error), 5 * 0.5 / std::sqrt(result.n_clusters.summary.ess_bulk))
        << pair.first << ' ' << pair.second;
  }
}

TEST(WholeSampler, MatchesEnumerationWithEachKindOfKernel) {
  for (const char* kernel : {"auto", "gibbs", "p4"}) {
    SCOPED_TRACE(kernel);
    FitOptions options = small_options();
    options.sampler.kernel = kernel;
    expect_exact(options);
  }
}

TEST(WholeSampler, MatchesEnumerationWithEachKindOfTempering) {
  for (const char* tempering : {"parallel", "simulated"}) {
    SCOPED_TRACE(tempering);
    FitOptions options = small_options();
    options.sampler.tempering = tempering;
    options.sampler.temperatures = 3;
    expect_exact(options);
  }
}

TEST(WholeSampler, MatchesEnumerationWithEmpiricalMarks) {
  FitOptions options = small_options();
  options.model.marks = Marks::empirical;
  expect_exact(options);
}

TEST(WholeSampler, MatchesEnumerationWithLearntMarksErrorsAndGroups) {
  FitOptions options = small_options();
  options.model.marks = Marks::learnt;
  expect_exact(options, flexible_pattern());
  options.sampler.temperatures = 3;
  expect_exact(options, flexible_pattern());
}

TEST(WholeSampler, MatchesEnumerationUnderTheDirichletMultinomialPrior) {
  FitOptions options = small_options();
  options.model.partition_prior = PartitionPrior::dirichlet_multinomial;
  options.model.lambda_prior.reset();
  expect_exact(options);
  options.sampler.temperatures = 2;
  expect_exact(options);
}

}  // namespace
}  // namespace compclust

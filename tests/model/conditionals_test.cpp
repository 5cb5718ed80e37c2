#include "model/conditionals.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>

#include "compclust/error.hpp"
#include "model/cluster_factor.hpp"

namespace compclust {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr std::size_t sample_size = 4000;
/// By the Dvoretzky-Kiefer-Wolfowitz inequality, a right sampler passes this once in a million.
const double kolmogorov_limit = std::sqrt(std::log(2e6) / (2 * sample_size));

/// The greatest gap between the sample's distribution and exp(log_density), integrated from low to high.
double kolmogorov_distance(std::vector<double> sample, const std::function<double(double)>& log_density,
                           double low, double high) {
  constexpr int steps = 20000;
  const auto place = [&](double step) { return low + (high - low) * step / steps; };
  std::vector<double> mass(steps);
  for (int step = 0; step < steps; ++step) mass[step] = log_density(place(step + 0.5));
  const double top = std::ranges::max(mass);
  for (double& value : mass) value = std::exp(value - top);
  std::partial_sum(mass.begin(), mass.end(), mass.begin());
  std::ranges::sort(sample);
  double distance = 0;
  for (int step = 0; step < steps; ++step) {
    const auto below =
        static_cast<double>(std::ranges::upper_bound(sample, place(step + 1)) - sample.begin());
    distance =
        std::max(distance, std::abs(below / static_cast<double>(sample.size()) - mass[step] / mass.back()));
  }
  return distance;
}

double distance_from_gamma(const std::vector<double>& sample, const TruncatedGamma& gamma) {
  const auto [low, high] = std::ranges::minmax(sample);
  const double margin = (high - low) / 4;
  return kolmogorov_distance(
      sample, [&](double t) { return gamma.shape * t - gamma.rate * std::exp(t); },
      std::max(gamma.log_low, low - margin), std::min(gamma.log_high, high + margin));
}

TEST(TruncatedGamma, DrawsFollowTheDensityForEveryShapeAndBound) {
  const std::vector<TruncatedGamma> cases{whole_gamma(5, 2),      whole_gamma(0.05, 1), whole_gamma(1e6, 3),
                                          {-0.5, 0, -3, endless}, {-0.5, 0, -3, 2},     {0, 1, -6, endless},
                                          {-0.3, 5, -2, 4},       {40, 1, 5, endless},  {40, 1, -1, 2},
                                          {3, 1, 1, 1.001}};
  Random random({.seed = 1});
  for (const TruncatedGamma& gamma : cases) {
    std::vector<double> sample(sample_size);
    for (double& draw : sample) draw = gamma.log_draw(random);
    EXPECT_LT(distance_from_gamma(sample, gamma), kolmogorov_limit) << gamma.shape << ' ' << gamma.rate;
  }
}

TEST(TruncatedGamma, OverrelaxationKeepsTheDistributionAndReversesTheDraw) {
  Random random({.seed = 2});
  for (const TruncatedGamma& gamma :
       {whole_gamma(3.2, 2), whole_gamma(500, 0.1), TruncatedGamma{20, 1, 2.4, endless}}) {
    std::vector<double> sample(sample_size);
    double crossings = 0;
    const double middle = std::log((gamma.shape - 1.0 / 3) / gamma.rate);
    for (double& draw : sample) {
      draw = gamma.log_draw(random);
      for (int step = 0; step < 20; ++step) {
        const double before = draw;
        draw = gamma.log_overrelaxed_draw(before, 0.9, random);
        crossings += (before < middle) != (draw < middle) ? 1.0 / (20 * sample_size) : 0;
      }
    }
    EXPECT_LT(distance_from_gamma(sample, gamma), kolmogorov_limit) << gamma.shape;
    // A normal pair of correlation -0.9 is on opposite sides 86 % of the time, an independent one 50 %.
    EXPECT_GT(crossings, 0.75) << gamma.shape;
  }
}

PatternInfo three_types() {
  PatternInfo pattern;
  pattern.point_count = 40;
  pattern.types = {"a", "b", "c"};
  pattern.type_counts = {20, 12, 8};
  return pattern;
}

/// The conditionals against the joint density, which is written apart from them.
TEST(Conditionals, AgreeWithTheJointPosteriorAtAnyPower) {
  const PatternInfo pattern = three_types();
  const Statistics statistics{{12, 8, 4}, 0.9, 0};
  for (const double power : {1.0, 0.02}) {
    const Model model(
        pattern, resolve_priors(
                     {.sigma_min = 0.05, .sigma_max = 0.5, .lambda_prior = GammaPrior{3, 10}, .p_prior = {2}},
                     pattern));
    Random random({.seed = 3});
    std::vector<double> sigmas;
    std::vector<double> lambdas;
    std::vector<double> p1s;
    Parameters parameters{0.2, 20, {-1, -1, -1.33}};
    for (std::size_t draw = 0; draw < sample_size; ++draw) {
      draw_parameters(model, statistics, power, {}, random, parameters);
      draw_parameters(model, statistics, power, {0.9, 0.9, 0.9}, random, parameters);
      sigmas.push_back(parameters.sigma);
      lambdas.push_back(parameters.lambda);
      p1s.push_back(std::exp(parameters.log_p[0]));
    }
    const auto joint = [&](const Parameters& at) {
      return power * log_likelihood(model, at, statistics) + model.log_prior(at);
    };
    const auto of_sigma = [&](double sigma) { return joint({sigma, 20, parameters.log_p}); };
    const auto of_lambda = [&](double lambda) { return joint({0.2, lambda, parameters.log_p}); };
    // The prior is on the logarithms of ratios, whose Jacobian along this line is p (1 - p).
    const auto of_p1 = [&](double p) {
      return joint({0.2, 20, {std::log(p), std::log((1 - p) / 2), std::log((1 - p) / 2)}}) -
             std::log(p * (1 - p));
    };
    EXPECT_LT(kolmogorov_distance(sigmas, of_sigma, 0.05, 0.5), kolmogorov_limit) << power;
    EXPECT_LT(kolmogorov_distance(lambdas, of_lambda, 0, 300), kolmogorov_limit) << power;
    EXPECT_LT(kolmogorov_distance(p1s, of_p1, 0, 1), kolmogorov_limit) << power;
  }
}

TEST(Conditionals, OverrelaxedMarksAreDirichletWithinEachSize) {
  const Statistics statistics{.counts = {}, .set_counts = {0, 30, 10, 8, 0, 4, 20, 5}};
  constexpr double power = 0.5;
  std::vector<double> log_marks(statistics.set_counts.size());
  Random random({.seed = 4});
  std::vector<double> shares;
  double correlation = 0;
  // The share of the pair a+b is Beta(5, 14).
  const auto standardised = [&] {
    return (std::exp(log_marks[3]) - 5.0 / 19) / std::sqrt(70.0 / (19 * 19 * 20));
  };
  for (std::size_t draw = 0; draw < sample_size; ++draw) {
    draw_marks(statistics, power, 0, random, log_marks);
    const double before = standardised();
    draw_marks(statistics, power, 0.9, random, log_marks);
    shares.push_back(std::exp(log_marks[3]));
    correlation += before * standardised() / sample_size;
  }
  const auto log_beta = [](double share) { return 4 * std::log(share) + 13 * std::log1p(-share); };
  EXPECT_LT(kolmogorov_distance(shares, log_beta, 0, 1), kolmogorov_limit);
  EXPECT_LT(correlation, -0.5);
}

TEST(Conditionals, TinyDirichletWeightsStayFinite) {
  const PatternInfo pattern = three_types();
  const Model model(pattern, resolve_priors({.p_prior = {1e-5}}, pattern));
  Random random({.seed = 4});
  Parameters parameters{0.2, 20, {-1, -1, -1.33}};
  draw_parameters(model, {{40, 0, 0}, 0, 0}, 1, {}, random, parameters);
  EXPECT_THAT(parameters.log_p, testing::Each(testing::Gt(-endless)));
  EXPECT_LT(std::ranges::min(parameters.log_p), std::log(std::numeric_limits<double>::min()));
}

TEST(Priors, DefaultsScaleWithThePattern) {
  const PatternInfo pattern = three_types();
  const Priors priors = resolve_priors({}, pattern);
  EXPECT_DOUBLE_EQ(priors.sigma_max, 5 / std::sqrt(40.0));
  EXPECT_EQ(priors.lambda, (GammaPrior{1, 40}));
  EXPECT_THAT(priors.alpha, testing::ElementsAre(1.0 / 3, 1.0 / 3, 1.0 / 3));
}

TEST(Priors, NonsenseIsRefused) {
  const PatternInfo pattern = three_types();
  const std::vector<ModelOptions> cases{
      {.sigma = 0},
      {.lambda = -1},
      {.p = {0.5, 0.5}},
      {.p = {0.5, 0.4, 0.3}},
      {.p = {1.5, -0.5, 0}},
      {.sigma_min = 2, .sigma_max = 1},
      {.p_prior = {1, 1}},
      {.r_max = 0},
      {.lambda = 3, .partition_prior = PartitionPrior::dirichlet_multinomial}};
  for (const ModelOptions& options : cases) EXPECT_THROW(resolve_priors(options, pattern), InputError);
}

TEST(Random, EveryFieldOfTheKeyNamesAnotherStream) {
  std::vector<std::uint64_t> firsts;
  const std::vector<StreamKey> keys{
      {},           {.seed = 1},  {.purpose = Purpose::start}, {.chain = 1},          {.replica = 1},
      {.sweep = 1}, {.block = 1}, {.seed = 1ULL << 40},        {.sweep = 1ULL << 40}, {.block = 1ULL << 40}};
  firsts.reserve(keys.size());
  for (const StreamKey& key : keys) firsts.push_back(Random(key)());
  EXPECT_EQ(firsts.front(), Random(StreamKey{})());
  std::ranges::sort(firsts);
  EXPECT_EQ(std::ranges::adjacent_find(firsts), firsts.end());
}

}  // namespace
}  // namespace compclust

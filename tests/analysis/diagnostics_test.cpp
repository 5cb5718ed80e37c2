#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <fstream>
#include <random>

#include "analysis/autocorrelation.hpp"
#include "analysis/convergence.hpp"
#include "analysis/gelman_rubin.hpp"

namespace compclust {
namespace {

/// The same series as in reference/diagnostics.R.
Chains autoregression(unsigned seed, int chains, int draws, double memory = 0, double shift = 0) {
  std::minstd_rand0 random(seed);
  Chains all(chains);
  for (int chain = 0; chain < chains; ++chain) {
    double value = 0;
    for (int draw = 0; draw < draws; ++draw) {
      value = (static_cast<double>(random()) / 2147483647 - 0.5) + memory * value;
      all[chain].push_back(value + chain * shift);
    }
  }
  return all;
}

Chains stored_series(const nlohmann::json& stored, unsigned seed) {
  Chains chains = autoregression(seed, stored["chains"], stored["draws"], stored["memory"], stored["shift"]);
  const std::string shape = stored.value("shape", "plain");
  for (std::vector<double>& chain : chains) {
    for (double& value : chain) {
      if (shape == "skewed") value = std::exp(3 * value);
      if (shape == "counts") value = std::floor(4 * value);
    }
  }
  return chains;
}

nlohmann::json stored_diagnostics(const char* kind) {
  return nlohmann::json::parse(
      std::ifstream(COMPCLUST_SOURCE_DIR "/tests/analysis/reference/diagnostics.json"))[kind];
}

Chains constants(const std::vector<double>& values, std::size_t draws = 1000) {
  Chains chains;
  for (const double value : values) chains.emplace_back(draws, value);
  return chains;
}

double factor_of(const std::vector<std::vector<std::uint32_t>>& chains, std::size_t columns) {
  return multivariate_gelman_rubin({chains.begin(), chains.end()}, columns);
}

TEST(Diagnostics, AgreeWithPosteriorAndCoda) {
  const nlohmann::json cases = stored_diagnostics("series");
  ASSERT_EQ(cases.size(), 6U);
  for (const nlohmann::json& stored : cases) {
    const Chains chains = stored_series(stored, stored["seed"]);
    const ParameterSummary ours = summarise(chains);
    const std::map<std::string, double> figures = {
        {"mean", ours.mean},         {"sd", ours.sd},       {"hpd_low", ours.hpd_low},
        {"hpd_high", ours.hpd_high}, {"mcse", ours.mcse},   {"ess_bulk", ours.ess_bulk},
        {"ess_tail", ours.ess_tail}, {"r_hat", ours.r_hat}, {"iat", integrated_autocorrelation_time(chains)}};
    for (const auto& [name, value] : figures) {
      EXPECT_NEAR(value, stored[name], 1e-9 * std::abs(value)) << name << " of seed " << stored["seed"];
    }
    EXPECT_THAT(
        autocorrelation({chains[0]}, 3),
        testing::Pointwise(testing::DoubleNear(1e-12), stored["first_chain_acf"].get<std::vector<double>>()));
  }
}

TEST(Diagnostics, MultivariateFactorAgreesWithCoda) {
  const nlohmann::json cases = stored_diagnostics("multivariate");
  ASSERT_EQ(cases.size(), 2U);
  for (const nlohmann::json& stored : cases) {
    const std::size_t draws = stored["draws"];
    std::vector<std::vector<std::uint32_t>> rows(stored["chains"].get<std::size_t>());
    for (unsigned column = 0; column < 10; ++column) {
      const Chains chains = stored_series(stored, stored["seed"].get<unsigned>() + column + 1);
      for (std::size_t chain = 0; chain < rows.size(); ++chain) {
        rows[chain].resize(draws * 10);
        for (std::size_t draw = 0; draw < draws; ++draw) {
          rows[chain][draw * 10 + column] = static_cast<std::uint32_t>(100 + 8 * chains[chain][draw]);
        }
      }
    }
    EXPECT_NEAR(factor_of(rows, 10), stored["factor"], 1e-9);
  }
}

TEST(Diagnostics, MultivariateFactorCopesWithColumnsThatNeverMove) {
  EXPECT_DOUBLE_EQ(factor_of({{1, 7, 2, 7, 4, 7}, {3, 7, 5, 7, 4, 7}}, 2),
                   factor_of({{1, 2, 4}, {3, 5, 4}}, 1));
  EXPECT_TRUE(std::isinf(factor_of({{1, 7, 2, 7, 4, 7}, {3, 8, 5, 8, 4, 8}}, 2)));
  EXPECT_TRUE(std::isnan(factor_of({{7, 7, 7}, {7, 7, 7}}, 1)));
  EXPECT_TRUE(std::isnan(factor_of({{1, 2, 4}}, 1)));
}

TEST(Diagnostics, AConstantHasAValueButNoDiagnostics) {
  const ParameterSummary summary = summarise(constants({0.1, 0.1}));
  EXPECT_EQ(summary.mean, 0.1);
  EXPECT_EQ(summary.sd, 0);
  EXPECT_TRUE(std::isnan(summary.r_hat) && std::isnan(summary.ess_bulk) && std::isnan(summary.mcse));
}

TEST(Diagnostics, CopeWithFewDrawsAndUnequalChains) {
  EXPECT_TRUE(std::isnan(summarise({}).mean));
  EXPECT_TRUE(std::isnan(summarise({{}, {}}).mean));
  EXPECT_EQ(summarise({{1}, {3}}).mean, 2);
  EXPECT_TRUE(std::isnan(summarise({{1, 2, 3}, {}}).r_hat));
  Chains chains = autoregression(1, 2, 1000);
  chains[1].resize(600);
  EXPECT_NEAR(summarise(chains).ess_bulk, 1200, 300);
}

TEST(Diagnostics, ACountThatPilesUpOnItsLargestValueHasATailEss) {
  Chains chains = autoregression(2, 4, 1000);
  for (std::vector<double>& chain : chains) {
    for (double& value : chain) value = std::min(0.0, std::round(5 * value));
  }
  EXPECT_GT(summarise(chains).ess_tail, 3000);
}

ConvergenceEvidence healthy_run(int chains = 4) {
  return {.sigma = autoregression(1, chains, 1000),
          .lambda = autoregression(2, chains, 1000),
          .n_clusters = autoregression(3, chains, 1000),
          .p1 = autoregression(4, chains, 1000),
          .points = 100,
          .link_disagreement = 0.03,
          .links = 1000};
}

ConvergenceEvidence constant_run(const std::vector<double>& values) {
  const Chains same = constants(values);
  return {same, same, same, same, 12, 0.01, 12};
}

bool passes(const ConvergenceEvidence& evidence) {
  EXPECT_EQ(has_converged(evidence), convergence_shortfalls(evidence).empty());
  return has_converged(evidence);
}

TEST(Convergence, WellMixedChainsPass) {
  EXPECT_TRUE(passes(healthy_run()));
  ConvergenceEvidence lone = healthy_run(1);
  lone.link_disagreement = undefined;
  EXPECT_TRUE(passes(lone));
}

TEST(Convergence, ChainsStuckAtDifferentConstantsFail) {
  EXPECT_TRUE(std::isinf(summarise(constants({5, 6})).r_hat));
  ConvergenceEvidence run = healthy_run();
  run.n_clusters = constants({5, 5, 6, 6});
  EXPECT_FALSE(passes(run));
}

TEST(Convergence, NotANumberNeverPasses) {
  ConvergenceEvidence run = healthy_run();
  run.lambda[2][17] = undefined;
  EXPECT_FALSE(passes(run));
  run.lambda = constants({undefined, undefined, undefined, undefined});
  EXPECT_FALSE(passes(run));
  run = healthy_run();
  run.link_disagreement = undefined;
  EXPECT_FALSE(passes(run));
  EXPECT_FALSE(passes({}));
}

TEST(Convergence, WhereEveryScalarIsConstantTheLinksDecide) {
  ConvergenceEvidence run = constant_run({6, 6});
  EXPECT_TRUE(passes(run));
  run.link_disagreement = 1;
  EXPECT_FALSE(passes(run));
  EXPECT_FALSE(passes(constant_run({6})));
}

TEST(Convergence, SigmaIsExcusedOnlyWithoutClustering) {
  ConvergenceEvidence run = healthy_run();
  run.sigma = autoregression(1, 4, 1000, 0.999);
  EXPECT_FALSE(passes(run));
  for (std::vector<double>& chain : run.n_clusters) {
    for (double& value : chain) value = 100 - std::round(5 * std::abs(value));
  }
  EXPECT_TRUE(passes(run));
}

TEST(Convergence, TheThresholdOfDGrowsSlowlyWithTheLinksAndHasACap) {
  EXPECT_NEAR(link_disagreement_threshold(4, 100'000, 1000), std::sqrt(std::log(4 * 3 * 1e3) / 1000), 1e-12);
  EXPECT_NEAR(link_disagreement_threshold(4, 100'000, 100'000'000), std::sqrt(std::log(4 * 3 * 1e8) / 1000),
              1e-12);
  EXPECT_EQ(link_disagreement_threshold(64, 10, 1'000'000'000), 0.25);
}

TEST(Convergence, WellMixedLinksMeetTheThresholdOfD) {
  // The worst case: every link has probability 1/2, and 200 independent draws stand for 1,000 kept ones.
  std::mt19937_64 random(5);
  std::binomial_distribution<int> count(200, 0.5);
  constexpr int links = 20'000;
  int widest = 0;
  for (int link = 0; link < links; ++link) {
    const int in_one_chain = count(random);
    widest = std::max(widest, std::abs(in_one_chain - count(random)));
  }
  EXPECT_LE(widest / 200.0, link_disagreement_threshold(2, 1000, links));
  EXPECT_GE(widest / 200.0, 0.75 * link_disagreement_threshold(2, 1000, links));
}

}  // namespace
}  // namespace compclust

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numeric>

#include "moves/scatter_counter.hpp"
#include "moves/scenes.hpp"

namespace compclust::support {
namespace {

/// Up to 40 types, some sizes forbidden, coincident points, and any variant of the model.
Scene arbitrary_scene(std::uint64_t seed) {
  Random random({.seed = seed});
  const std::uint32_t types = 2 + random.below(random.below(4) == 0 ? 39 : 5);
  ModelOptions model{.sigma = std::pow(10, 1.5 * random.uniform() - 1.3), .r_max = 0.3 + random.uniform()};
  double total = 0;
  for (std::uint32_t size = 1; size <= types; ++size) {
    total += model.p.emplace_back(size > 1 && random.below(4) == 0 ? 0 : random.uniform());
  }
  for (double& share : model.p) share /= total;
  if (random.below(4) == 0) {
    model.partition_prior = PartitionPrior::dirichlet_multinomial;
  } else {
    model.lambda = 1 + 30 * random.uniform();
  }
  Scene scene = scatter(std::string(60, 'a'), {0, 0, 3, 3}, model, seed);
  for (std::size_t at = 0; at < scene.points.size(); ++at) scene.points[at].type = at % types;
  scene.points[1] = {scene.points[0].x, scene.points[0].y, 1};
  scene.power = random.below(2) == 0 ? 1 : random.uniform();
  return random.below(2) == 0 ? scene : on_hills(scene);
}

RC_GTEST_PROP(Moves, KeepThePartitionAdmissibleAndTheStatisticsDeltaTrue, (std::uint64_t seed)) {
  const Scene scene = arbitrary_scene(seed);
  const FixedPosterior posterior(scene);
  const exact::Enumerator enumerator = enumerator_of(scene);
  Random random({.seed = seed});
  for (const std::string& kernel : kernel_names()) {
    RC_LOG() << kernel << '\n';
    Sweeper sweeper(posterior, {.name = kernel}, 2 + static_cast<int>(random.below(3)));
    for (int sweep = 0; sweep < 10; ++sweep) sweeper.sweep(random);

    const exact::Labels labels = posterior.labels_of(sweeper.partition());
    RC_ASSERT(enumerator.log_posterior(labels) > exact::log_zero);
    for (PointNumber point = 0; point < labels.size(); ++point) {
      RC_ASSERT(labels[point] <= point && labels[labels[point]] == labels[point]);
    }
    RC_ASSERT(sweeper.partition().size.values == posterior.partition_of(labels).size.values);
    const Statistics kept = sweeper.running_statistics();
    const Statistics counted = sweeper.counted_statistics();
    RC_ASSERT(kept.counts == counted.counts);
    RC_ASSERT(std::abs(kept.spread - counted.spread) < 1e-9);
    RC_ASSERT(std::abs(kept.log_density - counted.log_density) < 1e-9);
  }
}

/// The factor of one cluster, the quotients that moves use, and the log posterior are three views of one
/// thing.
RC_GTEST_PROP(Factor, AgreesWithTheEnumeratorInEveryForm, (std::uint64_t seed)) {
  Scene scene = on_hills(scatter(repeated("abcd", 6), {0, 0, 2, 2},
                                 {.sigma = 0.5, .lambda = 4, .p = {0.1, 0.2, 0.3, 0.4}, .r_max = 1}, seed));
  Random random({.seed = seed});
  for (const auto with : {with_marks, with_spreads, with_offsets, with_errors, with_z}) {
    if (random.below(3) == 0) scene = with(scene);
  }
  if (random.below(3) == 0) scene = in_two_groups(scene, 9);
  const FixedPosterior posterior(scene);
  const ClusterFactor& f = posterior.factor;
  Sweeper sweeper(posterior, {}, 3);
  const exact::Labels alone = posterior.labels_of(sweeper.partition());
  for (int sweep = 0; sweep < 5; ++sweep) sweeper.sweep(random);
  const exact::Enumerator enumerator = enumerator_of(scene);
  const double gain =
      enumerator.log_posterior(posterior.labels_of(sweeper.partition())) - enumerator.log_posterior(alone);

  double by_clusters = 0;
  double by_quotients = 0;
  const auto add_clusters = [&]<class Summary>(Summary) {
    std::vector<SiteIndex> members;
    for (const SiteIndex lead : posterior.sites.all()) {
      if (sweeper.partition().lead[lead] != lead) continue;
      sweeper.partition().collect(posterior.sites, lead, members);
      Summary cluster{};
      double spread = 0;
      for (const SiteIndex member : members) {
        const auto point =
            f.summary_of<Summary>(posterior.sites[member], posterior.sites.measurement(member));
        by_clusters -= f.log_of(point, 0);
        const Change joining = f.transfer(point, Summary{}, cluster);
        by_quotients += std::log(f.odds(joining));
        spread += joining.spread;
        cluster += point;
      }
      by_clusters += f.log_of(cluster, spread);
    }
  };
  posterior.model.is_flexible() ? add_clusters(FlexibleSummary{}) : add_clusters(ClusterSummary{});
  RC_ASSERT(std::abs(by_clusters - gain) < 1e-7);
  RC_ASSERT(std::abs(by_quotients - gain) < 1e-7);

  // The counter draws what the scene does not fix, so the enumerator follows it to the new values.
  Statistics statistics = sweeper.running_statistics();
  if (posterior.model.is_flexible()) {
    statistics.set_counts.resize(scene.parameters.log_marks.size());
    scene.parameters.sigma = 0.5;
    ScatterCounter(posterior.model, posterior.sites, posterior.sites.held(), 1, [](std::span<std::int64_t>) {
    }).update(sweeper.partition(), 1, 0, random, scene.parameters, statistics);
  }
  const double expected = enumerator_of(scene).log_posterior(posterior.labels_of(sweeper.partition())) -
                          posterior.parameters.lambda;
  RC_ASSERT(std::abs(log_likelihood(posterior.model, posterior.parameters, statistics) - expected) < 1e-6);
}

TEST(Moves, DependOnNothingKeptFromEarlierBlocks) {
  const FixedPosterior posterior(
      scatter(repeated("abcd", 30), {0, 0, 4, 4},
              {.sigma = 0.4, .lambda = 40, .p = {0.3, 0.3, 0.2, 0.2}, .r_max = 0.8}));
  for (const std::string& kernel : kernel_names()) {
    Sweeper used(posterior, {.name = kernel}, 2);
    Random random({.seed = 1});
    for (int sweep = 0; sweep < 10; ++sweep) {
      Sweeper fresh(posterior, {.name = kernel}, 2);
      fresh.continue_from(used);
      Random same = random;
      used.sweep(random);
      fresh.sweep(same);
      ASSERT_EQ(posterior.labels_of(used.partition()), posterior.labels_of(fresh.partition())) << kernel;
    }
    EXPECT_GT(used.accepted(), 0) << kernel;
  }
}

TEST(Moves, ShedSingletonsWhereTheyAreForbidden) {
  const Scene scene = scatter(repeated("ab", 10), {0, 0, 2, 2}, {.sigma = 0.5, .lambda = 10, .p = {0, 1}});
  const FixedPosterior posterior(scene);
  for (const std::string& kernel : kernel_names()) {
    Sweeper sweeper(posterior, {.name = kernel}, 4);
    Random random({.seed = 1});
    for (int sweep = 0; sweep < 300; ++sweep) sweeper.sweep(random);
    EXPECT_EQ(sweeper.counted_statistics().counts[0], 0) << kernel;
  }
}

TEST(P1, NeitherKeepsNorMakesALinkWhoseWeightIsBelowTheThreshold) {
  // By the paper's formula this pair has w = exp(-π / 4).
  const FixedPosterior posterior({.points = {{0, 0, 0}, {1, 0, 1}},
                                  .window = {0, 0, 1, 1},
                                  .model = {.sigma = 1, .lambda = 2, .p = {0.5, 0.5}}});
  const auto sweeps_linked = [&](double threshold) {
    Sweeper sweeper(posterior, {.name = "p1", .p1_threshold = threshold}, 4);
    sweeper.start_at(posterior.partition_of({0, 0}));
    Random random({.seed = 1});
    int linked = 0;
    for (int sweep = 0; sweep < 200; ++sweep) {
      sweeper.sweep(random);
      linked += posterior.labels_of(sweeper.partition())[1] == 0 ? 1 : 0;
    }
    return linked;
  };
  const double weight = std::exp(-std::numbers::pi / 4);
  EXPECT_EQ(sweeps_linked(1.01 * weight), 0);
  EXPECT_GT(sweeps_linked(0.99 * weight), 0);
}

}  // namespace
}  // namespace compclust::support

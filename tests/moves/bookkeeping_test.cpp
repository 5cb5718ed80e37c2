#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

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

#include "moves/choice/mode.hpp"

#include <gtest/gtest.h>

#include "moves/scenes.hpp"

namespace compclust::support {
namespace {

exact::Labels mode_of(const Scene& scene) {
  const FixedPosterior posterior(scene);
  return posterior.labels_of(find_mode(posterior.sites, posterior.model, posterior.parameters));
}

void expect_the_best_of_all(const Scene& scene) {
  const auto outcomes = enumerator_of(scene).posterior();
  ASSERT_FALSE(outcomes.empty());
  EXPECT_EQ(mode_of(scene), std::ranges::max(outcomes, {}, &exact::Outcome::probability).labels);
}

TEST(Mode, OfTwoTypesAgreesWithBruteForce) {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    SCOPED_TRACE(seed);
    const double sigma = 0.2 + 0.03 * static_cast<double>(seed);
    const Box box{0, 0, 2, 2};
    expect_the_best_of_all(scatter("aaaabbbbb", box, {.sigma = sigma, .lambda = 2, .p = {0.3, 0.7}}, seed));
    expect_the_best_of_all(on_hills(
        scatter("aaaaaabbbb", box, {.sigma = sigma, .lambda = 3, .p = {0.4, 0.6}, .r_max = 0.9}, seed)));
    expect_the_best_of_all(scatter("aaaabbbb", box, {.sigma = sigma / 10, .lambda = 2, .p = {0, 1}}, seed));
  }
}

TEST(Mode, GivesUpAShortLinkToLeaveNoPointAlone) {
  const Scene scene{.points = {{0, 0, 0}, {1, 0, 1}, {1.001, 0, 0}, {2, 0, 1}},
                    .window = {0, 0, 2, 1},
                    .model = {.sigma = 0.001, .lambda = 2, .p = {0, 1}, .r_max = 1.5}};
  EXPECT_EQ(mode_of(scene), (exact::Labels{0, 0, 2, 2}));
}

TEST(Mode, LinksNothingWhenPairsAreForbiddenOrOutOfReach) {
  const exact::Labels alone{0, 1, 2, 3};
  EXPECT_EQ(mode_of(scatter("aabb", {0, 0, 1, 1}, {.sigma = 1, .lambda = 0.01, .p = {1, 0}})), alone);
  EXPECT_EQ(
      mode_of(scatter("aabc", {0, 0, 1, 1}, {.sigma = 1, .lambda = 1, .p = {0.2, 0.4, 0.4}, .r_max = 1e-6})),
      alone);
}

// A local search promises no such thing, but on patterns this small it should not miss.
TEST(Mode, OfMoreTypesAgreesWithBruteForceOnSmallPatterns) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    SCOPED_TRACE(seed);
    const Box box{0, 0, 2, 2};
    expect_the_best_of_all(
        on_hills(scatter("aaabbbcc", box, {.sigma = 0.6, .lambda = 2, .p = {0.2, 0.3, 0.5}}, seed)));
    expect_the_best_of_all(scatter("aaabbbccc", box, {.sigma = 0.6, .lambda = 2, .p = {0.2, 0, 0.8}}, seed));
    expect_the_best_of_all(
        scatter("aabbccde", box, {.sigma = 0.7, .lambda = 2, .p = {0, 0.25, 0.25, 0.25, 0.25}}, seed));
  }
}

TEST(Mode, OfMoreTypesIsNotImprovedByMovingAnyOnePoint) {
  const Scene scene =
      scatter(repeated("abcd", 12), {0, 0, 3, 3}, {.sigma = 0.4, .lambda = 15, .p = {0.2, 0.3, 0.3, 0.2}});
  const exact::Enumerator enumerator = enumerator_of(scene);
  const exact::Labels mode = mode_of(scene);
  const double best = enumerator.log_posterior(mode);
  ASSERT_GT(best, exact::log_zero);
  // Labels that no cluster has stand for a new singleton.
  for (PointNumber point = 0; point < mode.size(); ++point) {
    for (PointNumber label = 0; label < mode.size(); ++label) {
      exact::Labels moved = mode;
      moved[point] = label;
      EXPECT_LE(enumerator.log_posterior(moved), best + 1e-9);
    }
  }
}

}  // namespace
}  // namespace compclust::support

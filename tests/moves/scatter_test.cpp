#include <boost/math/quadrature/gauss.hpp>
#include <gmock/gmock.h>

#include "moves/scatter_counter.hpp"
#include "moves/scenes.hpp"

namespace compclust::support {
namespace {

using ::testing::Each;
using ::testing::Lt;

// The spreads and offsets given one partition, against quadrature of the enumerator's h.

/// A parameter with a uniform prior.
struct Unknown {
  std::string name;
  double low;
  double high;
  std::function<double(const Parameters&)> drawn;
  std::function<void(exact::Flexible&, double)> set;
};

Unknown spread_of(std::size_t type, double low, double high, bool along_z = false) {
  return {"spread " + std::to_string(type), low, high,
          [=](const Parameters& parameters) {
            return along_z ? parameters.sigma_z_of(type) : parameters.sigma_of(type);
          },
          [=](exact::Flexible& terms, double value) {
            along_z ? terms.sigmas[type][2] = value : terms.sigmas[type][0] = terms.sigmas[type][1] = value;
          }};
}

Unknown shared(const Unknown& first) {
  Unknown all = first;
  all.set = [first](exact::Flexible& terms, double value) {
    first.set(terms, value);
    std::ranges::fill(terms.sigmas, exact::Flexible::Axes(terms.sigmas.front()));
  };
  return all;
}

Unknown offset_of(std::size_t type, int axis, double most) {
  return {"offset " + std::to_string(type), -most, most,
          [=](const Parameters& parameters) {
            return std::array{parameters.offset_of(type).x, parameters.offset_of(type).y,
                              parameters.z_offset_of(type)}[axis];
          },
          [=](exact::Flexible& terms, double value) { terms.offsets[type][axis] = value; }};
}

/// Two triples, and pairs of a with b and of b with c.
const exact::Labels clusters_of_scene{0, 0, 0, 3, 3, 3, 6, 6, 8, 8, 10, 10, 12, 12};

Scene clustered_scene() {
  return scatter("abcabcababbcbc", {0, 0, 1, 1},
                 {.sigma = 0.5, .lambda = 4, .p = {0.3, 0.3, 0.4}, .sigma_min = 0.15, .sigma_max = 1.2});
}

/// The first two moments of each unknown. The likelihood of the other axes cancels.
std::vector<double> exact_moments(const Scene& scene, const std::vector<Unknown>& unknowns) {
  using Rule = boost::math::quadrature::gauss<double, 20>;
  constexpr std::size_t nodes = 20;
  exact::Flexible terms = *flexible_terms_of(scene);
  std::vector<std::vector<PointNumber>> clusters(scene.points.size());
  for (PointNumber point = 0; point < scene.points.size(); ++point)
    clusters[clusters_of_scene[point]].push_back(point);
  std::erase(clusters, std::vector<PointNumber>{});
  std::vector<double> moments(2 * unknowns.size());
  std::vector<double> values(unknowns.size());
  double mass = 0;
  double top = -std::numeric_limits<double>::infinity();
  for (std::size_t node = 0; node < std::pow(nodes, unknowns.size()); ++node) {
    double weight = 1;
    for (std::size_t at = 0, digits = node; at < unknowns.size(); ++at, digits /= nodes) {
      const std::size_t half = digits % nodes / 2;
      values[at] = std::lerp(unknowns[at].low, unknowns[at].high,
                             (1 + (digits % 2 == 0 ? 1 : -1) * Rule::abscissa()[half]) / 2);
      unknowns[at].set(terms, values[at]);
      weight *= Rule::weights()[half];
    }
    double log_likelihood = 0;
    for (const auto& cluster : clusters)
      log_likelihood += scene.power * terms.log_scatter(scene.points, cluster);
    const double shrinking = std::exp(std::min(0.0, top - log_likelihood));
    top = std::max(top, log_likelihood);
    weight *= std::exp(log_likelihood - top);
    mass = shrinking * mass + weight;
    for (std::size_t at = 0; at < moments.size(); ++at)
      moments[at] = shrinking * moments[at] + weight * std::pow(values[at / 2], 1 + at % 2);
  }
  for (double& moment : moments) moment /= mass;
  return moments;
}

/// Narrows the ranges to where a sharp conditional lies, for the quadrature to resolve it.
std::vector<Unknown> around_peak(const Scene& scene, std::vector<Unknown> unknowns) {
  for (int zoom = 0; zoom < 4; ++zoom) {
    const std::vector<double> moments = exact_moments(scene, unknowns);
    for (std::size_t at = 0; at < unknowns.size(); ++at) {
      Unknown& unknown = unknowns[at];
      const double mean = moments[2 * at];
      const double sd = std::sqrt(std::max(0.0, moments[2 * at + 1] - mean * mean));
      const double reach = std::max(6 * sd, (unknown.high - unknown.low) / 5);
      unknown.low = std::max(unknown.low, mean - reach);
      unknown.high = std::min(unknown.high, mean + reach);
    }
  }
  return unknowns;
}

/// Batches are far longer than the draws' memory, so their means are independent. Returns the
/// correlation of each unknown's successive draws.
std::vector<double> expect_conditional(Scene scene, const std::vector<Unknown>& unknowns,
                                       bool holds_sigma = false) {
  constexpr int batches = 100;
  constexpr int batch_draws = 200;
  constexpr double t_limit = 5;  // Two-sided 2.5 in a million, for each of some 80 comparisons.
  const std::vector<double> exact = exact_moments(scene, unknowns);
  if (!holds_sigma) scene.model.sigma.reset();
  const FixedPosterior posterior(scene);
  const Partition partition = posterior.partition_of(clusters_of_scene);
  ScatterCounter counter(posterior.model, posterior.sites, posterior.sites.held(), 2,
                         [](std::span<std::int64_t>) {});
  Parameters parameters = posterior.parameters;
  Statistics statistics;
  Random random({.seed = 1});
  const auto standardised = [&](std::size_t at) {
    const double mean = exact[2 * at];
    return (unknowns[at].drawn(parameters) - mean) / std::sqrt(exact[2 * at + 1] - mean * mean);
  };
  std::vector<double> sums(exact.size());
  std::vector<double> squares(exact.size());
  std::vector<double> previous(unknowns.size());
  std::vector<double> correlations(unknowns.size());
  for (int batch = -1; batch < batches; ++batch) {
    std::vector<double> means(exact.size());
    for (int draw = 0; draw < batch_draws; ++draw) {
      counter.update(partition, scene.power, 0.8, random, parameters, statistics);
      for (std::size_t at = 0; at < unknowns.size(); ++at) {
        const double value = standardised(at);
        means[2 * at] += value / batch_draws;
        means[2 * at + 1] += value * value / batch_draws;
        if (batch >= 0) correlations[at] += value * previous[at] / (batches * batch_draws);
        previous[at] = value;
      }
    }
    for (std::size_t at = 0; at < exact.size() && batch >= 0; ++at) {
      sums[at] += means[at];
      squares[at] += means[at] * means[at];
    }
  }
  for (std::size_t at = 0; at < exact.size(); ++at) {
    const double mean = sums[at] / batches;
    const double error = std::sqrt((squares[at] - batches * mean * mean) / (batches - 1) / batches);
    EXPECT_NEAR(mean, static_cast<double>(at % 2), t_limit * error)
        << unknowns[at / 2].name << ", moment " << 1 + at % 2;
    EXPECT_LT(error, 0.04) << unknowns[at / 2].name << " hardly moves";
  }
  return correlations;
}

/// Without errors the clusters are pooled; with them they are not.
class ScatterConditional : public ::testing::TestWithParam<bool> {
 protected:
  static Scene scene() {
    return GetParam() ? tempered(with_errors(clustered_scene()), 0.6) : clustered_scene();
  }
  /// A high power stands for many such clusters: enough for a nearly normal conditional, and few enough that
  /// it is not quite. Small errors keep its peak clear of the prior's bounds.
  static Scene sharpened(Scene scene, double power) {
    for (Measurement& each : scene.measurements) each = {each.z, each.error / 4, each.z_error / 4};
    return tempered(scene, power);
  }
};

TEST_P(ScatterConditional, OfASpreadForEachType) {
  Scene by_type = with_spreads(scene());
  by_type.parameters.sigma_by_type.front() = 0.5;
  expect_conditional(by_type, {spread_of(0, 0.15, 1.2), spread_of(1, 0.15, 1.2), spread_of(2, 0.15, 1.2)});
}

TEST_P(ScatterConditional, OfOffsetsThatPressOnTheirBound) {
  Scene shifted = with_offsets(scene());
  shifted.model.offset_max = 0.3;
  for (const int axis : {0, 1})
    expect_conditional(shifted, {offset_of(1, axis, 0.3), offset_of(2, axis, 0.3)}, true);
}

TEST_P(ScatterConditional, OfASharedSpreadAndOffsetsAlongZ) {
  Scene deep = with_z(with_offsets(scene()));
  deep.model.offset_max = 0.8;
  deep.model.sigma_z_min = 0.2;
  deep.model.sigma_z_max = 1.5;
  expect_conditional(deep,
                     {shared(spread_of(0, 0.2, 1.5, true)), offset_of(1, 2, 0.8), offset_of(2, 2, 0.8)});
}

// Slices and plain draws would give positive correlations.
TEST_P(ScatterConditional, OfSpreadsThatAreOverrelaxedTogether) {
  Scene sharp = sharpened(with_spreads(scene()), 350);
  // Far out in the tail, which the chain must leave.
  sharp.parameters.sigma_by_type = {0.2, 1.1, 0.2};
  const auto unknowns =
      around_peak(sharp, {spread_of(0, 0.15, 1.2), spread_of(1, 0.15, 1.2), spread_of(2, 0.15, 1.2)});
  EXPECT_THAT(expect_conditional(sharp, unknowns), Each(Lt(0)));
}

TEST_P(ScatterConditional, OfASharedSpreadAndOffsetsThatAreOverrelaxed) {
  Scene sharp = sharpened(with_z(with_offsets(scene())), 15);
  sharp.model.offset_max = 2;
  sharp.model.sigma_z_min = 0.1;
  sharp.model.sigma_z_max = 3;
  const auto unknowns =
      around_peak(sharp, {shared(spread_of(0, 0.1, 3, true)), offset_of(1, 2, 2), offset_of(2, 2, 2)});
  EXPECT_THAT(expect_conditional(sharp, unknowns), Each(Lt(0)));
}

INSTANTIATE_TEST_SUITE_P(, ScatterConditional, ::testing::Bool());

}  // namespace

}  // namespace compclust::support

#include "model/simulation.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "compclust/error.hpp"
#include "model/model.hpp"

namespace compclust {
namespace {

constexpr double points_per_batch = 16384;
constexpr double most_simulated_points = 4e9;  // A PointNumber counts to 4.29e9.

std::vector<std::string> numbered_types(std::size_t count) {
  if (count < 2 || count > max_types) {
    throw InputError(fmt::format(
        "--p has {} value{}; give one for each cluster size up to the number of types, which is 2 to {}",
        count, count == 1 ? "" : "s", max_types));
  }
  std::vector<std::string> types;
  for (std::size_t type = 1; type <= count; ++type) types.push_back(fmt::format("t{}", type));
  return types;
}

/// Holds σ, λ and p to the rules for fixed parameters, and returns p with a sum of exactly 1.
std::vector<double> validated_p(const SimulationOptions& options) {
  PatternInfo pattern;
  pattern.point_count = 1;
  pattern.types.resize(options.p.size());
  ModelOptions fixed;
  fixed.sigma = options.sigma;
  fixed.lambda = options.lambda;
  fixed.p = options.p;
  return resolve_priors(fixed, pattern).fixed_p;
}

}  // namespace

Simulator::Simulator(SimulationOptions options)
    : options_(std::move(options)),
      centroids_(options_.window, std::move(options_.density)),
      types_(numbered_types(options_.p.size())) {
  const std::vector<double> p = validated_p(options_);
  std::partial_sum(p.begin(), p.end(), std::back_inserter(cumulative_p_));
  double points = 0;
  for (std::size_t size = 1; size <= p.size(); ++size) {
    points += options_.lambda * p[size - 1] * static_cast<double>(size);
  }
  if (points > most_simulated_points) {
    throw InputError(fmt::format("--lambda {:g} gives about {:.3g} points, and a pattern holds at most {:g}",
                                 options_.lambda, points, most_simulated_points));
  }
  const double batches = std::ceil(points / points_per_batch);
  Random random({.seed = options_.seed, .purpose = Purpose::simulation});
  clusters_before_.resize(static_cast<std::size_t>(batches) + 1);
  for (std::size_t batch = 0; batch < batch_count(); ++batch) {
    clusters_before_[batch + 1] = clusters_before_[batch] + random.poisson(options_.lambda / batches);
  }
}

/// x = z + w − mean of w, with w ~ N(0, σ²/π): σ is the mean distance between two members at any size.
void Simulator::scatter(Location centroid, std::span<Point> members, Random& random) const {
  const double deviation = options_.sigma * std::numbers::inv_sqrtpi;
  const auto size = static_cast<double>(members.size());
  Location mean;
  for (Point& member : members) {
    member.x = deviation * random.normal();
    member.y = deviation * random.normal();
    mean = {mean.x + member.x / size, mean.y + member.y / size};
  }
  for (Point& member : members) {
    member.x = centroid.x + (member.x - mean.x);
    member.y = centroid.y + (member.y - mean.y);
  }
}

void Simulator::append_batch(std::size_t batch, SimulatedPattern& pattern) const {
  Random random({.seed = options_.seed, .purpose = Purpose::simulation, .block = batch + 1});
  // One point of each type; a partial shuffle brings a cluster's members to the front.
  std::vector<Point> deck(types_.size());
  for (std::size_t type = 0; type < deck.size(); ++type) deck[type].type = static_cast<TypeIndex>(type);
  for (std::uint32_t cluster = clusters_before_[batch]; cluster < clusters_before_[batch + 1]; ++cluster) {
    const auto members = std::span(deck).first(draw_from_totals(cumulative_p_, random) + 1);
    for (std::size_t i = 0; i < members.size(); ++i)
      std::swap(deck[i], deck[i + random.below(deck.size() - i)]);
    scatter(centroids_.draw(random), members, random);
    for (const Point& member : members) {
      if (!options_.keep_outside && !options_.window.contains({member.x, member.y})) continue;
      pattern.points.push_back(member);
      pattern.clusters.push_back(cluster + 1);
    }
  }
}

SimulatedPattern simulate_pattern(const SimulationOptions& options) {
  const Simulator simulator(options);
  SimulatedPattern pattern;
  for (std::size_t batch = 0; batch < simulator.batch_count(); ++batch)
    simulator.append_batch(batch, pattern);
  return pattern;
}

}  // namespace compclust

#include "moves/sparse/births_and_deaths.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/conditionals.hpp"
#include "model/scatter_draws.hpp"

namespace compclust {

namespace {

/// Tries in a round, for each cluster that the parameters lead one to expect.
constexpr double tries_a_cluster = 0.7;
/// The flexible model's own parameters cost as much as many rounds.
constexpr std::uint32_t rounds_between_scatters = 8;
constexpr double ridge_moves_a_scatter = 0.25;
/// Of the squared reach of a cluster, that which holds most of its members.
constexpr double usual_gap = 0.15;
/// Up to this many clusters of a size, a round's cost is mostly that of the parameters.
constexpr double handful_of_clusters = 8;
constexpr double most_misfit_met = 4;
constexpr double most_tries_for_one = 16;

}  // namespace

double misfit_of_births(const Parameters& parameters) {
  std::vector<double> spreads = parameters.sigma_by_type;
  if (spreads.empty()) spreads.assign(2, parameters.sigma);
  std::ranges::sort(spreads);
  return 2 * std::pow(usual_reach(parameters) / radius_in_sigmas / std::hypot(spreads[0], spreads[1]), 2);
}

BirthsAndDeaths::BirthsAndDeaths(const Model& model, const Limits& limits)
    : model_(&model),
      limits_(limits),
      factor_(model),
      partition_(model.points(), model.types()),
      level_chances_(limits.levels),
      odds_(limits.levels) {
  const SumOverRanks alone = [](std::span<std::int64_t>) {};
  if (model.is_flexible()) scatters_.emplace_back(2, model.types(), alone);
  if (model.pattern().z_density) scatters_.emplace_back(1, model.types(), alone);
  factor_.set(blank_parameters(model.priors()));
}

template <class Summary>
inline double BirthsAndDeaths::spread_of(std::span<const Member> cluster) const {
  auto sum = factor_.summary_of<Summary>(cluster.front().site, cluster.front().measurement);
  double spread = 0;
  for (const auto& [site, measurement] : cluster.subspan(1)) {
    const auto point = factor_.summary_of<Summary>(site, measurement);
    spread += factor_.joining_spread(sum, point);
    sum += point;
  }
  return spread;
}

template <class Summary>
double BirthsAndDeaths::density_ratio_of(std::span<const Member> cluster) const {
  if (model_->has_uniform_density()) return 1;
  Summary sum{};
  double alone = 1;
  for (const auto& [site, measurement] : cluster) {
    const auto point = factor_.summary_of<Summary>(site, measurement);
    alone *= factor_.density(point);
    sum += point;
  }
  return factor_.density(sum) / alone;
}

void BirthsAndDeaths::add(std::span<const Member> cluster, std::uint32_t level) {
  // Larger ones never die, so their densities do not matter.
  const double ratio = cluster.size() > largest_birth ? 1
                       : model_->is_flexible()        ? density_ratio_of<FlexibleSummary>(cluster)
                                                      : density_ratio_of<ClusterSummary>(cluster);
  partition_.add(cluster, {level, spread_of<ClusterSummary>(cluster), ratio});
}

BirthsAndDeaths::Tries BirthsAndDeaths::run(std::uint32_t rounds, const BirthSource& source, Random& random,
                                            Parameters& parameters, Statistics& statistics) {
  tries_ = {};
  statistics.log_density -= log_density();
  for (bool& is_growing : is_growing_) is_growing = random.below(2) == 0;
  for (std::uint32_t round = 1; round <= rounds; ++round) {
    factor_.set(parameters);
    choose_levels();
    for (std::size_t size = 2; size <= std::min(largest_birth, model_->types()); ++size) {
      model_->is_flexible() ? turn_over<FlexibleSummary>(size, source, random, parameters)
                            : turn_over<ClusterSummary>(size, source, random, parameters);
    }
    count(statistics);
    draw_paper_parameters(*model_, statistics, 1, {}, random, parameters);
    if (model_->is_flexible() && (rounds - round) % rounds_between_scatters == 0)
      draw_flexible_parameters(random, parameters, statistics);
  }
  statistics.log_density += log_density();
  return tries_;
}

/// Mostly those near the level that holds a cluster's usual members, but any other at times.
void BirthsAndDeaths::choose_levels() {
  const double usual =
      std::log2(1 + usual_gap * factor_.squared_reach(0) * limits_.neighbours_in_unit_circle);
  double total = 0;
  for (std::size_t level = 0; level < level_chances_.size(); ++level) {
    const double gap = static_cast<double>(level) - std::min(usual, limits_.levels - 1.0);
    total += level_chances_[level] = 1 / (1 + 0.5 * gap * gap * gap * gap);
  }
  for (double& chance : level_chances_) chance /= total;
}

// Births go on until one is refused, and then deaths. That carries N_s further than a coin for each would
// (Gagnon and Doucet, 2021).
template <class Summary>
void BirthsAndDeaths::turn_over(std::size_t size, const BirthSource& source, Random& random,
                                const Parameters& parameters) {
  const double expected = std::min(parameters.lambda * std::exp(factor_.log_p()[size - 1]),
                                   static_cast<double>(limits_.most_merges));
  const auto s = static_cast<double>(size);
  double effort = tries_a_cluster * (expected + 0.25);
  if (expected > handful_of_clusters)
    effort *= std::min({expected / handful_of_clusters,
                        std::pow(std::min(misfit_of_births(parameters), most_misfit_met), s - 1),
                        most_tries_for_one});
  auto tries = static_cast<std::size_t>(effort + random.uniform());
  if (tries == 0) return;
  const double by_size =
      std::exp(std::clamp(factor_.log_size(size) - s * factor_.log_size(1), -600.0, 600.0));
  // Each of the size! orders of the members is a birth of its own, and the anchor is one of all the points.
  const double orders = std::tgamma(s + 1);
  double chance = 0;
  for (std::size_t level = odds_.size(); level-- > 0;) {
    chance += std::ldexp(level_chances_[level], -static_cast<int>(level * (size - 1)));
    odds_[level] = by_size * static_cast<double>(model_->points()) / (orders * chance);
  }
  for (bool& is_growing = is_growing_[size]; tries > 0; --tries) {
    const bool is_accepted =
        is_growing ? try_birth<Summary>(size, source, random) : try_death<Summary>(size, random);
    is_growing = is_growing == is_accepted;
    ++tries_.proposed;
    tries_.accepted += is_accepted ? 1 : 0;
  }
}

inline bool BirthsAndDeaths::may_be_born(std::span<const Member> cluster) const {
  if (cluster.empty() || partition_.merges() + cluster.size() - 1 > limits_.most_merges) return false;
  for (std::size_t at = 0; at < cluster.size(); ++at) {
    const Site& site = cluster[at].site;
    if (!partition_.is_alone(site.number)) return false;
    for (std::size_t other = 1; other < at; ++other) {
      if (site.type == cluster[other].site.type ||
          squared_distance(site, cluster[other].site) >= limits_.radius * limits_.radius)
        return false;
    }
  }
  return true;
}

// g is left to a second test, which few births reach.
template <class Summary>
inline bool BirthsAndDeaths::try_birth(std::size_t size, const BirthSource& source, Random& random) {
  std::uint32_t level = 0;
  for (double left = random.uniform(); level + 1 < limits_.levels && (left -= level_chances_[level]) > 0;)
    ++level;
  const Birth birth = source(size, level);
  if (!may_be_born(birth.members)) return false;
  const double spread = spread_of<Summary>(birth.members);
  const auto after = static_cast<double>(partition_.count(size) + 1);
  if (!(random.uniform() * after < odds_[birth.level] * std::exp(-factor_.decay() * spread))) return false;
  const double ratio = density_ratio_of<Summary>(birth.members);
  if (!(random.uniform() < ratio) || !std::isfinite(ratio)) return false;
  partition_.add(birth.members, {birth.level, spread, ratio});
  return true;
}

template <class Summary>
inline bool BirthsAndDeaths::try_death(std::size_t size, Random& random) {
  const auto count = static_cast<std::uint32_t>(partition_.count(size));
  if (count == 0) return false;
  const std::uint32_t at = random.below(count);
  auto [level, spread, ratio] = partition_.terms(size)[at];
  // It changes with the parameters.
  if constexpr (std::same_as<Summary, FlexibleSummary>)
    spread = spread_of<Summary>(partition_.members(size, at));
  if (!(random.uniform() * odds_[level] * std::exp(-factor_.decay() * spread) < count) ||
      !(random.uniform() * ratio < 1))
    return false;
  partition_.remove(size, at);
  return true;
}

void BirthsAndDeaths::count(Statistics& statistics) const {
  statistics.counts.front() = static_cast<std::int64_t>(model_->points());
  if (!model_->is_flexible()) statistics.spread = 0;
  for (std::size_t size = 2; size <= model_->types(); ++size) {
    statistics.counts[size - 1] = static_cast<std::int64_t>(partition_.count(size));
    statistics.counts.front() -= static_cast<std::int64_t>(size * partition_.count(size));
    if (model_->is_flexible()) continue;
    for (const SparsePartition::Terms& terms : partition_.terms(size)) statistics.spread += terms.spread;
  }
}

double BirthsAndDeaths::log_density() const {
  double sum = 0;
  for (std::size_t size = 2; size <= model_->types(); ++size) {
    for (const SparsePartition::Terms& terms : partition_.terms(size))
      sum += std::clamp(std::log(terms.density_ratio), -700.0, 700.0);
  }
  return sum;
}

void BirthsAndDeaths::draw_flexible_parameters(Random& random, Parameters& parameters,
                                               Statistics& statistics) {
  for (Scatter& scatter : scatters_) {
    scatter.clear();
    partition_.for_each_cluster([&](std::span<const Member> cluster) {
      placed_.clear();
      for (const Member& member : cluster)
        placed_.push_back(scatter.place(member.site, member.measurement, cluster.front().site,
                                        cluster.front().measurement));
      scatter.add(placed_);
    });
    draw_scatter(*model_, scatter, 1, {ridge_moves_a_scatter}, random, parameters);
  }
  if (model_->priors().marks != Marks::learnt) return;
  std::ranges::fill(statistics.set_counts, 0);
  partition_.for_each_cluster([&](std::span<const Member> cluster) {
    TypeSet set = 0;
    for (const Member& member : cluster) set |= TypeSet{1} << member.site.type;
    ++statistics.set_counts[set];
  });
  count_lone_types(model_->pattern().type_counts, statistics.set_counts);
  draw_marks(statistics, 1, 0, random, parameters.log_marks);
}

}  // namespace compclust

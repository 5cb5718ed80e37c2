#include "moves/tuned/gathering.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace compclust {

namespace {

/// Of decay times the squared distance. Two members of a cluster pass it one time in twenty.
constexpr double gathering_reach = 6;

/// Log odds that fail every test, in either direction.
constexpr double out_of_range = std::numeric_limits<double>::quiet_NaN();

double log_density_at(const Block& block, SiteIndex index) {
  if (block.model().has_uniform_density()) return 0;
  return std::log(block.with_summary(
      [&]<class Summary>(Summary) { return block.factor().density(block.point<Summary>(index)); }));
}

/// The logarithm of the volume that a centre is uncertain in.
double log_width(const Centre& centre) { return deviance_between(centre, {centre.mean, 0, centre.z, 0}) / 2; }

/// What a cluster of this size has in the flexible model's odds besides its members' weights, if all types
/// were alike: its marks, and the narrowing of its centre, which tempering does not quite cancel.
double log_flexible_guess(const Block& block, std::uint32_t size) {
  const Model& model = block.model();
  const double power = block.factor().power();
  double log_marks = 0;
  for (std::uint32_t taken = 0; taken < size && model.priors().marks == Marks::learnt; ++taken)
    log_marks += std::log(static_cast<double>(model.types() * (taken + 1)) /
                          static_cast<double>(model.types() - taken));
  return power * log_marks + (1 - power) * model.axes() / 2 * std::log(size);
}

/// Twice as far one time in four, and so on, which leaves no cluster out of reach.
double draw_reach(Random& random) {
  return std::ldexp(gathering_reach, std::countr_zero(random() | 1ULL << 60) / 2);
}

/// Whether a neighbour is a singleton or in the site's own cluster.
bool may_accompany(const Block& block, SiteIndex index, SiteIndex other) {
  return block.is_free(other) &&
         (block.lead(other) == block.lead(index) || block.partition().size[other] == 1);
}

bool passes(double log_odds, Random& random) { return std::log(random.uniform()) < log_odds; }

}  // namespace

void Gathering::update(Block& block, std::span<const double> chances, Random& random) {
  const double any_chance = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (const SiteIndex index : block.free_sites()) {
    if (const std::uint32_t size = block.partition().size[index]; size > 1) {
      if (chances[size] > 0) try_scatter(block, index, chances[size], random);
      continue;
    }
    const double target = random.uniform();
    if (target >= any_chance) continue;
    std::uint32_t size = 0;
    for (double sum = chances[0]; sum <= target;) sum += chances[++size];
    try_gather(block, index, size, chances[size], random);
  }
}

Gathering::Evaluation Gathering::evaluate(const Block& block, SiteIndex index) const {
  return block.with_summary([&]<class Summary>(Summary) -> Evaluation {
    const ClusterFactor& f = block.factor();
    std::vector points{block.point<Summary>(index)};
    for (const SiteIndex member : companions_.members()) points.push_back(block.point<Summary>(member));
    const Change change = f.gathering(points);
    if (!(change.density_ratio > 1e-100 && change.density_ratio < 1e100)) return {change, out_of_range};
    double missed =
        f.power() * (std::log(change.density_ratio) + companions_.size() * log_density_at(block, index));
    if constexpr (std::same_as<Summary, FlexibleSummary>) {
      const Summary cluster = std::accumulate(points.begin(), points.end(), Summary{});
      for (const Summary& point : points) missed -= f.power() * f.log_mark(point.types);
      missed += f.power() * f.log_mark(cluster.types) +
                (1 - f.power()) * (log_width(points.front().centre) - log_width(cluster.centre)) -
                log_flexible_guess(block, cluster.size);
    }
    return {change, missed};
  });
}

void Gathering::try_gather(Block& block, SiteIndex index, std::uint32_t size, double chance, Random& random) {
  if (block.sites().neighbours(index).size() < size - 1) return;
  block.count_proposals(1);
  list_candidates(block, index, random);
  if (!passes(rough_log_odds(block, index, size) - std::log(chance), random) ||
      !draw_companions(block.sites(), size, random))
    return;
  const auto [change, log_correction] = evaluate(block, index);
  if (passes(log_correction, random) && block.enter(change, random))
    block.form({&index, 1}, companions_.members());
}

void Gathering::try_scatter(Block& block, SiteIndex index, double chance, Random& random) {
  const std::uint32_t size = block.size(index);
  block.count_proposals(1);
  if (list_candidates(block, index, random) < size - 1 ||
      !passes(std::log(chance) - rough_log_odds(block, index, size), random))
    return;
  companions_.clear();
  block.for_each_member(index, [&](SiteIndex member) {
    if (member != index) companions_.add(member);
  });
  const auto [change, log_correction] = evaluate(block, index);
  if (!passes(-log_correction, random) || !block.enter(change.reversed(), random)) return;
  block.form({&index, 1}, {});
  for (const SiteIndex& member : companions_.members()) block.form({&member, 1}, {});
}

std::uint32_t Gathering::list_candidates(const Block& block, SiteIndex index, Random& random) {
  candidates_.clear();
  block.model().is_flexible() ? weigh_flexibly(block, index, random)
                              : weigh_by_distance(block, index, random);
  return static_cast<std::uint32_t>(
      std::ranges::count(candidates_, block.lead(index),
                         [&](const Candidate& candidate) { return block.lead(candidate.site); }));
}

void Gathering::weigh_by_distance(const Block& block, SiteIndex index, Random& random) {
  const SiteMap& sites = block.sites();
  const double decay = block.factor().decay();
  const auto cluster = block.cluster<ClusterSummary>(index);
  const double deviation = std::sqrt(1 / (2 * decay * cluster.size));
  const Location centre = cluster.centroid() + Location{random.normal(), random.normal()} * deviation;
  const double reach = draw_reach(random) / decay;
  for (const SiteIndex other : sites.neighbours(index)) {
    if (squared_distance(sites[index], sites[other]) > reach) break;
    if (may_accompany(block, index, other))
      candidates_.push_back({other, std::exp(-decay * squared_distance(centre, sites[other]))});
  }
}

void Gathering::weigh_flexibly(const Block& block, SiteIndex index, Random& random) {
  const double power = block.factor().power();
  const Centre own = block.point<FlexibleSummary>(index).centre;
  const Centre likely = block.cluster<FlexibleSummary>(index).centre;
  const Centre centre{
      .mean = likely.mean + Location{random.normal(), random.normal()} * std::sqrt(likely.variance / power),
      .z = likely.z + random.normal() * std::sqrt(likely.z_variance / power)};
  const double reach = draw_reach(random) / power;
  const double own_width = log_width(own);
  for (const SiteIndex other : block.sites().neighbours(index)) {
    const Centre candidate = block.point<FlexibleSummary>(other).centre;
    if (squared_distance(own.mean, candidate.mean) > reach * (own.variance + candidate.variance) ||
        !may_accompany(block, index, other))
      continue;
    // Over the site's own greatest weight, which takes the unit of length out of them.
    candidates_.push_back({other, std::exp(power * (own_width - deviance_between(centre, candidate) / 2))});
  }
}

double Gathering::rough_log_odds(const Block& block, SiteIndex index, std::uint32_t size) {
  if (candidates_.size() < size - 1) return out_of_range;
  sums_.resize((candidates_.size() + 1) * size);
  double* row = sums_.data();
  std::fill_n(row, size, 0);
  row[0] = 1;
  for (const Candidate& candidate : candidates_) {
    const double* before = std::exchange(row, row + size);
    row[0] = 1;
    for (std::uint32_t taken = 1; taken < size; ++taken)
      row[taken] = before[taken] + candidate.weight * before[taken - 1];
  }
  const double weight = row[size - 1];
  if (!(weight > 1e-200 && weight < 1e200)) return out_of_range;
  const ClusterFactor& f = block.factor();
  // Under the paper's model, the centre's density has the size as a factor.
  const double log_rest =
      !block.model().is_flexible()
          ? std::log(size)
          : log_flexible_guess(block, size) -
                f.power() * (size - 1) * log_width(block.point<FlexibleSummary>(index).centre);
  return std::log(weight) + log_rest + (f.log_size(size) - size * f.log_size(1)) -
         f.power() * (size - 1) * log_density_at(block, index);
}

bool Gathering::draw_companions(const SiteMap& sites, std::uint32_t size, Random& random) {
  companions_.clear();
  std::uint32_t wanted = size - 1;
  for (std::size_t left = candidates_.size(); wanted > 0; --left) {
    if (random.uniform() * sums_[left * size + wanted] < sums_[(left - 1) * size + wanted]) continue;
    const SiteIndex drawn = candidates_[left - 1].site;
    if (!can_join(sites, {&drawn, 1}, companions_.members())) return false;
    companions_.add(drawn);
    --wanted;
  }
  return true;
}

}  // namespace compclust

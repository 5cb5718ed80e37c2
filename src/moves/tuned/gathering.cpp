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
constexpr double usual_reach = 6;

/// Log odds that fail every test, in either direction.
constexpr double out_of_range = std::numeric_limits<double>::quiet_NaN();

double log_density_at(const Block& block, SiteIndex index) {
  return block.model().has_uniform_density()
             ? 0
             : std::log(block.factor().density(ClusterSummary::of(block.sites()[index])));
}

/// What the rough odds of a gathering miss, for a second test (delayed acceptance).
double log_density_correction(const Block& block, SiteIndex index, const Change& gathered) {
  if (!(gathered.density_ratio > 1e-100 && gathered.density_ratio < 1e100)) return out_of_range;
  return block.factor().power() *
         (std::log(gathered.density_ratio) + (gathered.sizes_gained[0] - 1) * log_density_at(block, index));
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

Change Gathering::evaluate(const Block& block, SiteIndex index) {
  points_.assign(1, ClusterSummary::of(block.sites()[index]));
  for (const SiteIndex member : companions_.members())
    points_.push_back(ClusterSummary::of(block.sites()[member]));
  return block.factor().gathering(points_);
}

void Gathering::try_gather(Block& block, SiteIndex index, std::uint32_t size, double chance, Random& random) {
  if (block.sites().neighbours(index).size() < size - 1) return;
  block.count_proposals(1);
  list_candidates(block, index, random);
  if (!passes(rough_log_odds(block, index, size) - std::log(chance), random) ||
      !draw_companions(block.sites(), size, random))
    return;
  const Change change = evaluate(block, index);
  if (passes(log_density_correction(block, index, change), random) && block.enter(change, random))
    block.form({&index, 1}, companions_.members());
}

void Gathering::try_scatter(Block& block, SiteIndex index, double chance, Random& random) {
  const std::uint32_t size = block.summary(index).size;
  block.count_proposals(1);
  if (list_candidates(block, index, random) < size - 1 ||
      !passes(std::log(chance) - rough_log_odds(block, index, size), random))
    return;
  companions_.clear();
  block.for_each_member(index, [&](SiteIndex member) {
    if (member != index) companions_.add(member, block.sites()[member]);
  });
  const Change change = evaluate(block, index);
  if (!passes(-log_density_correction(block, index, change), random) ||
      !block.enter(change.reversed(), random))
    return;
  block.form({&index, 1}, {});
  for (const SiteIndex& member : companions_.members()) block.form({&member, 1}, {});
}

std::uint32_t Gathering::list_candidates(const Block& block, SiteIndex index, Random& random) {
  const SiteMap& sites = block.sites();
  const double decay = block.factor().decay();
  const ClusterSummary cluster = block.summary(index);
  const double deviation = std::sqrt(1 / (2 * decay * cluster.size));
  Location centre = cluster.centroid();
  centre.x += deviation * random.normal();
  centre.y += deviation * random.normal();
  // Twice as far one time in four, and so on, which leaves no cluster out of reach.
  const double reach = std::ldexp(usual_reach / decay, std::countr_zero(random() | 1ULL << 60) / 2);
  candidates_.clear();
  std::uint32_t companions = 0;
  for (const SiteIndex other : sites.neighbours(index)) {
    if (squared_distance(sites[index], sites[other]) > reach) break;
    if (!block.is_free(other)) continue;
    const bool is_companion = block.lead(other) == block.lead(index);
    if (!is_companion && block.partition().size[other] > 1) continue;
    companions += static_cast<std::uint32_t>(is_companion);
    candidates_.push_back({other, std::exp(-decay * squared_distance(centre, sites[other]))});
  }
  return companions;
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
  // The centre's density has the size as a factor.
  return std::log(size * weight) + (f.log_size(size) - size * f.log_size(1)) -
         f.power() * (size - 1) * log_density_at(block, index);
}

bool Gathering::draw_companions(const SiteMap& sites, std::uint32_t size, Random& random) {
  companions_.clear();
  std::uint32_t wanted = size - 1;
  for (std::size_t left = candidates_.size(); wanted > 0; --left) {
    if (random.uniform() * sums_[left * size + wanted] < sums_[(left - 1) * size + wanted]) continue;
    const SiteIndex drawn = candidates_[left - 1].site;
    if (!can_join(sites, {&drawn, 1}, companions_.members())) return false;
    companions_.add(drawn, sites[drawn]);
    --wanted;
  }
  return true;
}

}  // namespace compclust

#include "moves/tuned/size_rounds.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/conditionals.hpp"
#include "moves/tuned/pick_by_weight.hpp"
#include "spatial/hashing.hpp"

namespace compclust {

bool SizeRounds::suits(const Model& model) {
  return model.types() >= usual_least_size + 3 && model.factorises() && model.priors().fixed_p.empty();
}

// An empty size waits about k draws for a cluster, so with fewer types it needs help less often.
bool SizeRounds::is_due(const Model& model, std::uint64_t sweep) {
  constexpr std::size_t many_types = 16;
  return model.types() >= many_types || sweep % 3 == 0;
}

void SizeRounds::pick_fringes(Block& block, Random& random) {
  block.with_summary([&]<class Summary>(Summary) { pick_fringes<Summary>(block, random); });
}

// The picks must be as likely whichever of the picked points are members. So a cluster picks by where points
// lie from a lent centre, with no regard to what they belong to, and unsound picks are dropped afterwards.
template <class Summary>
void SizeRounds::pick_fringes(Block& block, Random& random) {
  const SiteMap& sites = block.sites();
  const Partition& partition = block.partition();
  bool has_large = false;
  sites.for_each_in(block.cells(),
                    [&](SiteIndex index) { has_large |= partition.size[index] >= least_size_; });
  if (!has_large) return;
  block.list_clusters();
  Lender<Summary> lender;
  lender.prepare(block.factor());
  const std::size_t first = fringes_.size();
  picked_.clear();
  for (const SiteIndex lead : block.free_sites()) {
    if (partition.size[lead] >= least_size_ && block.lead(lead) == lead)
      fringes_.push_back(pick_fringe(block, lender, lead, random));
  }
  std::ranges::sort(picked_);
  std::size_t kept = first;
  for (Fringe& fringe : std::span(fringes_).subspan(first)) {
    if (weigh_forms(block, lender, fringe)) fringes_[kept++] = fringe;
  }
  fringes_.resize(kept);
}

template <class Summary>
SizeRounds::Fringe SizeRounds::pick_fringe(const Block& block, const Lender<Summary>& lender, SiteIndex lead,
                                           Random& random) {
  core_.clear();
  block.for_each_member(lead, [&](SiteIndex member) { core_.add(member); });
  const SiteIndex anchor = core_.members()[random.below(core_.size())];
  Fringe fringe{.anchor = anchor,
                .centre = lender.lend(block.summary<Summary>(core_.members()), random),
                .luck = random()};
  const double log_level = lender.log_level(block, anchor);
  const auto neighbours = block.sites().neighbours(anchor);
  pick_weights_.clear();
  for (const SiteIndex other : neighbours) {
    const std::uint32_t size = block.partition().size[other];
    const double squared_log_odds = std::pow(log_level + lender.log_weight(block, other, fringe.centre), 2);
    // Points with even odds are the likeliest to be picked.
    const bool is_tied = !block.is_free(other) || (size > 1 && size < least_size_);
    pick_weights_.push_back(is_tied ? 0 : 1 / (1 + 0.02 * squared_log_odds * squared_log_odds));
  }
  while (fringe.count < most_fringe_points) {
    const double total = std::accumulate(pick_weights_.begin(), pick_weights_.end(), 0.0);
    if (!(total > 0)) break;
    const std::size_t rank = pick_by_weight(pick_weights_, total * random.uniform());
    pick_weights_[rank] = 0;
    picked_.push_back(fringe.points[fringe.count++] = neighbours[rank]);
  }
  return fringe;
}

/// False if there is nothing to choose.
template <class Summary>
bool SizeRounds::weigh_forms(const Block& block, const Lender<Summary>& lender, Fringe& fringe) {
  const SiteMap& sites = block.sites();
  const auto is_member = [&](SiteIndex point) { return block.lead(point) == block.lead(fringe.anchor); };
  std::span points(fringe.points.data(), fringe.count);
  const auto drop_if = [&](auto is_unsound) {
    points = points.first(std::remove_if(points.begin(), points.end(), is_unsound) - points.begin());
  };
  drop_if([&](SiteIndex point) {
    const auto [first, last] = std::equal_range(picked_.begin(), picked_.end(), point);
    return last - first > 1 || (!is_member(point) && block.partition().size[point] > 1);
  });
  core_.clear();
  block.for_each_member(fringe.anchor, [&](SiteIndex member) {
    if (std::ranges::find(points, member) == points.end()) core_.add(member);
  });
  drop_if([&](SiteIndex point) {
    return !is_member(point) && !can_join(sites, {&point, 1}, core_.members());
  });
  if (core_.size() < least_size_ || points.empty()) return false;
  fringe.count = static_cast<std::uint32_t>(points.size());
  fringe.core_size = core_.size();

  const ClusterFactor& factor = block.factor();
  std::array<Summary, 1 << most_fringe_points> clusters;
  clusters[0] = block.summary<Summary>(core_.members());
  fringe.forms[0] = {1, 0, 1};
  for (std::uint32_t at = 0; at < fringe.count; ++at) {
    const auto point = block.point<Summary>(points[at]);
    const double density = factor.density(point);
    std::uint32_t barred = 0;
    for (std::uint32_t other = 0; other < at; ++other)
      barred |= sites.are_neighbours(points[at], points[other]) ? 0 : 1U << other;
    for (std::uint32_t form = 0; form < 1U << at; ++form) {
      const Form& without = fringe.forms[form];
      if (without.weight == 0 || (form & barred) != 0) continue;
      fringe.forms[form | 1U << at] = {1, without.spread + factor.joining_spread(clusters[form], point),
                                       without.density / density};
      clusters[form | 1U << at] = clusters[form] + point;
    }
    fringe.first_form |= is_member(points[at]) ? 1U << at : 0;
  }
  const double log_core_lending = lender.log_lending(clusters[0], fringe.centre);
  for (std::uint32_t at = 0; at < 1U << fringe.count; ++at) {
    Form& form = fringe.forms[at];
    if (form.weight == 0) continue;
    const double log_lending = lender.log_lending(clusters[at], fringe.centre) - log_core_lending;
    form.density *= factor.density(clusters[at]);
    // The anchor was one of all the members.
    form.weight = std::exp(log_lending - factor.decay() * form.spread) * form.density / clusters[at].size;
    if (!(form.weight > 1e-100 && form.weight < 1e100)) return false;
    fringe.weights[std::popcount(at)] += form.weight;
  }
  fringe.joined = std::popcount(fringe.first_form);
  return true;
}

double SizeRounds::Fringe::uniform() {
  return static_cast<double>(static_cast<std::int64_t>(scramble(++luck) >> 11)) * 0x1p-53;
}

void SizeRounds::run(const Block& block, std::span<const std::int64_t> counts, StatisticsDelta delta,
                     const SumOverRanks& sum, Random& random, Parameters& parameters) {
  const std::size_t types = counts.size();
  // By size, and at size 0 the fringes.
  std::vector<std::int64_t> changes{std::ssize(fringes_)};
  for (std::size_t size = 1; size <= types; ++size) changes.push_back(delta.clusters(size));
  sum(changes);
  const std::int64_t fringes = changes.front();
  // An empty size gets a useful p_s once in about k draws. With many fringes, few sizes are empty.
  const std::int64_t rounds =
      std::min<std::int64_t>({fringes, static_cast<std::int64_t>(2 * types), 100'000 / (fringes + 1)});
  Statistics statistics{.counts = {counts.begin(), counts.end()}};
  const Model& model = block.model();
  const double log_sigma = std::log(parameters.sigma);
  std::vector<double> log_sizes(types + 1);
  for (std::int64_t round = 0; round < rounds; ++round) {
    if (round > 0) sum(changes);
    for (std::size_t size = 1; size <= types; ++size) statistics.counts[size - 1] += changes[size];
    // A fresh draw of the small sizes would undo their over-relaxation.
    draw_p(model.priors(), statistics, 1, 0, random, parameters.log_p, least_size_);
    const double log_alone =
        std::log(parameters.lambda) + parameters.log_p[0] + model.log_normaliser(1, log_sigma);
    for (std::size_t size = least_size_; size <= types; ++size)
      log_sizes[size] = parameters.log_p[size - 1] + model.log_normaliser(size, log_sigma) -
                        static_cast<double>(size) * log_alone;
    redraw_sizes(log_sizes, changes);
  }
  for (Fringe& fringe : fringes_) settle(block, fringe, delta);
  fringes_.clear();
}

void SizeRounds::redraw_sizes(std::span<const double> log_sizes, std::span<std::int64_t> changes) {
  // For each size of core, the weights of the sizes that it may reach, over the largest of them.
  size_weights_.resize(log_sizes.size());
  for (std::size_t core = least_size_; core < log_sizes.size(); ++core) {
    const auto logs = log_sizes.subspan(core, std::min(most_fringe_points + 1, log_sizes.size() - core));
    const double top = std::ranges::max(logs);
    size_weights_[core] = {};
    for (std::size_t joined = 0; joined < logs.size(); ++joined)
      size_weights_[core][joined] = std::exp(std::max(logs[joined] - top, -400.0));
  }
  std::ranges::fill(changes, 0);
  for (Fringe& fringe : fringes_) {
    std::array<double, most_fringe_points + 1> running{};
    double total = 0;
    for (std::size_t joined = 0; joined < running.size(); ++joined)
      running[joined] = total += fringe.weights[joined] * size_weights_[fringe.core_size][joined];
    const double target = fringe.uniform() * total;
    std::uint32_t joined = 0;
    for (const double sum : running) joined += sum <= target ? 1 : 0;
    changes[1] += static_cast<int>(fringe.joined) - static_cast<int>(joined);
    --changes[fringe.core_size + std::exchange(fringe.joined, joined)];
    ++changes[fringe.core_size + joined];
  }
}

void SizeRounds::settle(const Block& block, Fringe& fringe, StatisticsDelta delta) {
  std::array<double, 1 << most_fringe_points> weights{};
  for (std::uint32_t at = 0; at < weights.size(); ++at)
    weights[at] = std::popcount(at) == static_cast<int>(fringe.joined) ? fringe.forms[at].weight : 0;
  const std::size_t form = pick_by_weight(weights, fringe.weights[fringe.joined] * fringe.uniform());
  if (form == fringe.first_form) return;

  Partition& partition = block.partition();
  partition.collect(block.sites(), partition.lead[fringe.anchor], members_);
  --delta.clusters(members_.size());
  delta.clusters(1) += std::ssize(members_);
  for (std::uint32_t at = 0; at < fringe.count; ++at) {
    std::erase(members_, fringe.points[at]);
    (form >> at & 1) != 0 ? members_.push_back(fringe.points[at])
                          : partition.form(block.sites(), {&fringe.points[at], 1});
  }
  partition.form(block.sites(), members_);
  ++delta.clusters(members_.size());
  delta.clusters(1) -= std::ssize(members_);
  if (!block.model().is_flexible())
    delta.add_spread(fringe.forms[form].spread - fringe.forms[fringe.first_form].spread);
  delta.add_log_density(std::log(fringe.forms[form].density / fringe.forms[fringe.first_form].density));
}

}  // namespace compclust

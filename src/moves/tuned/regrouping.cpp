#include "moves/tuned/regrouping.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace compclust {

namespace {

constexpr double impossible = -std::numeric_limits<double>::infinity();

/// A pile with less than this share of a point's best weight is mostly left out.
constexpr double light = 0.03;
/// Where r_max keeps two likely members apart, most deals hold both. Another deal costs little.
constexpr int most_deals = 8;
/// Keeps products of sizes' weights in range. The second test has the exact ones.
constexpr double widest_log_size = 100;

}  // namespace

template <class Summary>
void Regrouping<Summary>::prepare(const ClusterFactor& factor, std::span<const double> chances) {
  const Model& model = factor.model();
  lender_.prepare(factor);
  // Where no point may be alone, any high cost of it will do.
  const double log_alone = factor.log_size(1) == ClusterFactor::forbidden
                               ? -widest_log_size / static_cast<double>(2 * model.types())
                               : factor.log_size(1);
  log_sizes_.assign(model.types(), 0);
  size_weights_.resize(model.types());
  for (std::size_t size = 1; size <= model.types(); ++size) {
    const auto s = static_cast<double>(size);
    log_sizes_[size - 1] = std::clamp(factor.log_size(size) - s * log_alone +
                                          log_rest_given_centre(factor, size) - (s - 1) * lender_.log_level(),
                                      -widest_log_size, widest_log_size);
    size_weights_[size - 1] = std::exp(log_sizes_[size - 1]) * chances[size];
  }
}

template <class Summary>
void Regrouping<Summary>::try_move(Block& block, std::span<const SiteIndex> anchors, Random& random) {
  block.count_proposals(1);
  anchors_ = anchors;
  for (Part& cluster : old_) cluster.clear();
  for (std::size_t side = 0; side < anchors.size(); ++side) {
    block.for_each_member(anchors[side], [&](SiteIndex member) { old_[side].add(member); });
    centres_[side] = lender_.lend(block.summary<Summary>(old_[side].members()), random);
  }
  log_level_ = lender_.log_level(block, anchors.front());
  list_candidates(block, random);
  if (!dealer_.weigh(size_weights_)) return;
  std::optional<double> log_rough_odds;
  for (int left = most_deals;; --left) {
    if (left == 0 || !(log_rough_odds = draw_deal(random))) return;
    if (is_admissible(block.sites(), new_[0]) && is_admissible(block.sites(), new_[1])) break;
  }

  const Change change = change_to_new(block);
  const double log_correction = log_lending(block, new_) - log_lending(block, old_) - *log_rough_odds;
  if (!(std::log(random.uniform() / block.factor().odds(change)) < log_correction) ||
      !block.enter(change, random))
    return;
  for (std::size_t at = 0; at < candidates_.size(); ++at) {
    if (piles_[at] == alone_pile && candidates_[at].pile != alone_pile)
      block.form({&candidates_[at].site, 1}, {});
  }
  for (const Part& cluster : new_) block.form(cluster.members(), {});
}

template <class Summary>
double Regrouping<Summary>::log_lending(const Block& block, const Deal& deal) const {
  double sum = 0;
  for (std::size_t side = 0; side < anchors_.size(); ++side)
    sum += lender_.log_lending(block.summary<Summary>(deal[side].members()), centres_[side]);
  return sum;
}

template <class Summary>
void Regrouping<Summary>::list_candidates(const Block& block, Random& random) {
  const SiteMap& sites = block.sites();
  const SiteIndex first = anchors_.front();
  const SiteIndex second = anchors_.back();
  candidates_.clear();
  dealer_.clear();
  for (const SiteIndex other : loose_neighbours(block, first)) {
    if (other != second)
      add_candidate(block, other, {true, second != first && sites.are_neighbours(second, other)}, random);
  }
  if (second == first) return;
  for (const SiteIndex other : loose_neighbours(block, second)) {
    if (other != first && !sites.are_neighbours(first, other))
      add_candidate(block, other, {false, true}, random);
  }
}

template <class Summary>
std::span<const SiteIndex> Regrouping<Summary>::loose_neighbours(const Block& block, SiteIndex anchor) {
  const std::array leads{block.lead(anchors_.front()), block.lead(anchors_.back())};
  const auto neighbours = block.sites().neighbours(anchor);
  loose_.restart(neighbours.size());
  for (const SiteIndex other : neighbours) {
    const bool is_member = either(block.lead(other) == leads[0], block.lead(other) == leads[1]);
    loose_.add_if(other, both(block.is_free(other), either(is_member, block.partition().size[other] == 1)));
  }
  return loose_.kept();
}

// Most points have one pile that far outweighs the others. A slice (Walker, 2007) drops the light ones at
// random, which leaves few points for the dealer to weigh.
template <class Summary>
inline void Regrouping<Summary>::add_candidate(const Block& block, SiteIndex index,
                                               std::array<bool, 2> may_join, Random& random) {
  const SiteIndex lead = block.lead(index);
  const Pile pile = lead == block.lead(anchors_.front())  ? first_pile
                    : lead == block.lead(anchors_.back()) ? second_pile
                                                          : alone_pile;
  const Dealer::Weights logs{
      0, may_join[0] ? log_level_ + lender_.log_weight(block, index, centres_[0]) : impossible,
      may_join[1] ? log_level_ + lender_.log_weight(block, index, centres_[1]) : impossible};
  const double top = std::max({logs[0], logs[1], logs[2]});
  const double log_light = std::log(light);
  const double slice = std::min(logs[pile] - top, log_light) - random.exponential();
  if (std::max(logs[first_pile], logs[second_pile]) - top < slice) return;
  Dealer::Weights weights{};
  for (std::size_t each = 0; each < weights.size(); ++each) {
    const double below = logs[each] - top;
    weights[each] = below < slice ? 0 : below <= log_light ? light : below == 0 ? 1 : std::exp(below);
  }
  candidates_.push_back({index, pile, logs});
  dealer_.add(block.sites()[index].type, weights);
}

template <class Summary>
std::optional<double> Regrouping<Summary>::draw_deal(Random& random) {
  piles_.resize(candidates_.size());
  dealer_.draw(random, piles_);
  if (std::ranges::equal(piles_, candidates_, {}, {}, &Candidate::pile)) return {};

  for (Part& cluster : new_) cluster.clear();
  for (std::size_t side = 0; side < anchors_.size(); ++side) new_[side].add(anchors_[side]);
  double log_odds = 0;
  for (std::size_t at = 0; at < candidates_.size(); ++at) {
    const Candidate& candidate = candidates_[at];
    if (piles_[at] != alone_pile) new_[piles_[at] - first_pile].add(candidate.site);
    log_odds += candidate.log_weights[piles_[at]] - candidate.log_weights[candidate.pile];
  }
  for (std::size_t side = 0; side < anchors_.size(); ++side)
    log_odds += log_sizes_[new_[side].size() - 1] - log_sizes_[old_[side].size() - 1];
  return log_odds;
}

template <class Summary>
Change Regrouping<Summary>::change_to_new(const Block& block) const {
  const ClusterFactor& factor = block.factor();
  Change change{.sizes_lost = {old_[0].size(), old_[1].size()},
                .sizes_gained = {new_[0].size(), new_[1].size()}};
  const auto enter = [&](const Part& part, bool is_gained) {
    Summary cluster{};
    double spread = 0;
    for (const SiteIndex member : part.members()) {
      const auto point = block.point<Summary>(member);
      spread += factor.joining_spread(cluster, point);
      cluster += point;
    }
    change.spread += is_gained ? spread : -spread;
    change.density_ratio *= is_gained ? factor.density(cluster) : 1 / factor.density(cluster);
  };
  for (std::size_t side = 0; side < 2; ++side) {
    enter(new_[side], true);
    enter(old_[side], false);
  }
  for (std::size_t at = 0; at < candidates_.size(); ++at) {
    const bool is_alone = piles_[at] == alone_pile;
    if (is_alone == (candidates_[at].pile == alone_pile)) continue;
    const double density = factor.density(block.point<Summary>(candidates_[at].site));
    change.density_ratio *= is_alone ? density : 1 / density;
    change.singletons_gained += is_alone ? 1 : -1;
  }
  return change;
}

template class Regrouping<ClusterSummary>;
template class Regrouping<FlexibleSummary>;

}  // namespace compclust

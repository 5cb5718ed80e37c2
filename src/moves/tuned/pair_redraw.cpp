#include "moves/tuned/pair_redraw.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "moves/tuned/pick_by_weight.hpp"

namespace compclust {

namespace {

/// Of the tries, those that take no other cluster.
constexpr double splitting_share = 0.3;

}  // namespace

template <class Summary>
void PairRedraw<Summary>::try_move(Block& block, SiteIndex anchor, Random& random) {
  const SiteMap& sites = block.sites();
  anchor_ = anchor;
  // Twice as far one time in eight, and so on, which leaves no cluster out of reach.
  squared_reach_ = look_ * block.factor().squared_reach(sites.measurement(anchor).error) *
                   (1 << std::countr_zero(random() | 1U << 30) / 3);
  squared_reach_ = std::min(squared_reach_, sites.radius() * sites.radius());
  near_ = 0;
  strangers_.clear();
  for (const SiteIndex other : sites.neighbours(anchor)) {
    const double squared_gap = squared_distance(sites[anchor], sites[other]);
    if (squared_gap >= squared_reach_) break;
    ++near_;
    if (block.lead(other) != block.lead(anchor)) strangers_.push_back(other);
  }
  const bool splits = random.uniform() < splitting_share;
  slots_.assign(1, {{anchor, anchor}, {true, false}});
  if (splits) {
    if (block.size(anchor) == 1 || !add_slots(block, anchor, 0) ||
        random.uniform() >= splitting_chance(block))
      return;
  } else {
    if (strangers_.empty()) return;
    const SiteIndex partner = strangers_[random.below(static_cast<std::uint32_t>(strangers_.size()))];
    if (!block.is_free(partner) || !add_slots(block, anchor, 0) || !add_slots(block, partner, 1)) return;
  }
  block.count_proposals(1);
  list_ways(block);
  if (const std::size_t way = draw_way(block, random)) try_way(block, way, random);
}

/// If all in the slots were one cluster. One that might as well be two has members far from the anchor.
template <class Summary>
double PairRedraw<Summary>::splitting_chance(const Block& block) const {
  double widest = 0;
  for (const Slot& slot : slots_)
    widest = std::max(widest, squared_distance(block.sites()[anchor_],
                                               block.sites()[slot.members[slot.is_held[0] ? 0 : 1]]));
  const double strain = 4.3 * look_ * widest / squared_reach_;
  return slots_.size() < 3 ? 0.1 : std::min(1.0, 0.03 + strain * strain);
}

template <class Summary>
bool PairRedraw<Summary>::add_slots(const Block& block, SiteIndex member, std::size_t side) {
  if (block.size(member) > most_types) return false;
  const SiteMap& sites = block.sites();
  block.for_each_member(member, [&](SiteIndex each) {
    if (each == anchor_) return;
    auto slot =
        side == 0 ? slots_.end() : std::ranges::find(slots_, sites[each].type, [&](const Slot& other) {
          return sites[other.members[0]].type;
        });
    if (slot == slots_.end()) slot = slots_.insert(slot, {{each, each}, {false, false}});
    slot->members[side] = each;
    slot->is_held[side] = true;
  });
  return slots_.size() <= most_types;
}

template <class Summary>
[[gnu::always_inline]] inline void PairRedraw<Summary>::join(const Block& block, Way& way, std::size_t side,
                                                             SiteIndex member) const {
  const auto point = block.point<Summary>(member);
  way.spread += block.factor().joining_spread(way.clusters[side], point);
  way.clusters[side] += point;
  way.near[side] += squared_distance(block.sites()[anchor_], block.sites()[member]) < squared_reach_ ? 1 : 0;
}

template <class Summary>
void PairRedraw<Summary>::list_ways(const Block& block) {
  const auto [anchors, is_held] = slots_.front();
  ways_[0] = {
      {block.point<Summary>(anchors[0]), is_held[1] ? block.point<Summary>(anchors[1]) : Summary{}}, {}, 0};
  std::size_t count = 1;
  for (const Slot& slot : std::span(slots_).subspan(1)) {
    std::copy_n(ways_.begin(), count, ways_.begin() + count);
    for (std::size_t side = 0; side < 2; ++side) {
      if (!slot.is_held[side]) continue;
      for (std::size_t way = 0; way < count; ++way) {
        join(block, ways_[way], side, slot.members[side]);
        join(block, ways_[count + way], 1 - side, slot.members[side]);
      }
    }
    count *= 2;
  }
}

template <class Summary>
std::size_t PairRedraw<Summary>::draw_way(const Block& block, Random& random) {
  const ClusterFactor& factor = block.factor();
  const std::span weights(weights_.data(), std::size_t{1} << (slots_.size() - 1));
  for (std::size_t at = 0; at < weights.size(); ++at) {
    const Way& way = ways_[at];
    weights[at] = factor.log_size(way.clusters[0].size) + factor.log_size(way.clusters[1].size) -
                  factor.decay() * way.spread;
  }
  const double top = std::ranges::max(weights);
  // A slice spares most ways their exponential.
  const double log_light = -3;
  const double slice = std::min(weights[0] - top, log_light) - random.exponential();
  double others = 0;
  for (std::size_t at = 0; at < weights.size(); ++at) {
    const Way& way = ways_[at];
    const double below = std::exchange(weights[at], 0) - top;
    if (below < slice) continue;
    const double picking = way.clusters[1].size == 0 ? splitting_share * splitting_chance(block)
                           : way.near[1] == 0        ? 0
                                              : (1 - splitting_share) * way.near[1] / (near_ - way.near[0]);
    weights[at] = std::exp(std::max(below, log_light)) * chances_[way.clusters[0].size] * picking;
    others += at == 0 ? 0 : weights[at];
  }
  if (!(others > 0)) return 0;
  // Another way is always proposed (Liu, 1996). Between two even ones that doubles the changes.
  const std::size_t way = 1 + pick_by_weight(weights.subspan(1), random.uniform() * others);
  return random.uniform() * (others - weights[way] + weights[0]) < others ? way : 0;
}

template <class Summary>
void PairRedraw<Summary>::try_way(Block& block, std::size_t way, Random& random) {
  for (Part& part : parts_) part.clear();
  for (std::size_t at = 0; at < slots_.size(); ++at) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (slots_[at].is_held[side]) parts_[side ^ (way << 1 >> at & 1)].add(slots_[at].members[side]);
    }
  }
  if (!is_admissible(block.sites(), parts_[0]) || !is_admissible(block.sites(), parts_[1])) return;
  const ClusterFactor& factor = block.factor();
  const auto& [first, second] = ways_[0].clusters;
  const auto& [new_first, new_second] = ways_[way].clusters;
  const Change change{.sizes_lost = {first.size, second.size},
                      .sizes_gained = {new_first.size, new_second.size},
                      .spread = ways_[way].spread - ways_[0].spread,
                      .density_ratio = factor.density(new_first) / factor.density(first) *
                                       (factor.density(new_second) / factor.density(second))};
  if (!(random.uniform() < factor.density_odds(change)) || !block.enter(change, random)) return;
  for (const Part& part : parts_) block.form(part.members(), {});
}

template class PairRedraw<ClusterSummary>;
template class PairRedraw<FlexibleSummary>;

}  // namespace compclust

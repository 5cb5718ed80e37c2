#include "moves/tuned/transfers.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "moves/tuned/transfers.cpp"
#include <hwy/foreach_target.h>  // Includes this file again for each instruction set.

#include "moves/tuned/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace compclust::HWY_NAMESPACE {

/// A point's proposal weights. Each member of a cluster carries an equal share of that cluster's.
struct TransferWeights {
  std::int32_t stay;
  std::int32_t leave_alone;  ///< Zero when the point is alone already.
  std::int32_t leave;        ///< All ways of leaving, that one included.
};

/// Also leaves the running sums of the neighbours' weights in the workspace.
HWY_INLINE TransferWeights weigh_transfers(Transfers::Workspace& work, const Block& block, SiteIndex index,
                                           const Moments& rest) {
  const FloatTag d;
  const IntTag di;
  const Site& site = block.sites()[index];
  const auto neighbours = block.sites().neighbours(index);
  const Offer point = work.offers.place(Moments::of(site));
  const float log_alone = work.offers.log_weight_alone(index);
  const float log_rest = work.offers.place(rest).log_weight(point.x, point.y);
  const float log_stay = rest.size > 0 ? log_rest : log_alone;

  // The point's own cluster has no vacancy for its type, so it drops out by itself.
  Floats top = hn::Set(d, std::max(log_alone, log_stay));
  for (std::size_t at = 0; at < neighbours.size(); at += lanes) {
    const Floats values = log_weights(load_offers(work.offers, &neighbours[at]), point,
                                      1U << (site.type % 32), std::min(lanes, neighbours.size() - at));
    hn::StoreU(values, d, &work.log_weights[at]);
    top = hn::Max(top, values);
  }
  // As many bits as the sum of all the weights leaves room for.
  const float floor =
      hn::GetLane(hn::MaxOfLanes(d, top)) - static_cast<float>(std::countl_zero(neighbours.size() + 1) - 34);

  const std::int32_t leave_alone = rough_weight(log_alone, floor) * static_cast<std::int32_t>(rest.size > 0);
  std::int32_t leave = leave_alone;
  for (std::size_t at = 0; at < neighbours.size(); at += lanes) {
    const Ints sums = running_sums(rough_weights(hn::LoadU(d, &work.log_weights[at]), floor));
    hn::StoreU(hn::Add(sums, hn::Set(di, leave)), di, &work.running_weights[at + 1]);
    leave = work.running_weights[at + lanes];
  }
  work.running_weights[0] = leave_alone;
  return {rough_weight(log_stay, floor) * static_cast<std::int32_t>(std::max(rest.size, 1U)), leave_alone,
          leave};
}

/// The first position whose running weight exceeds `target`: 0 for standing alone, else a neighbour's plus
/// one.
HWY_INLINE std::size_t choose_transfer(const Transfers::Workspace& work, std::size_t neighbours,
                                       std::int32_t target) {
  const IntTag di;
  std::size_t position = work.running_weights[0] <= target ? 1 : 0;
  for (std::size_t at = 0; at < neighbours; at += lanes) {
    position +=
        hn::CountTrue(di, hn::Lt(hn::LoadU(di, &work.running_weights[at + 1]), hn::Set(di, target + 1)));
  }
  return position;
}

HWY_INLINE void try_transfer(Transfers::Workspace& work, Block& block, SiteIndex index, Random& random) {
  const SiteMap& sites = block.sites();
  const Moments point = Moments::of(sites[index]);
  const Moments rest = block.moments(index) - point;
  const TransferWeights weights = weigh_transfers(work, block, index, rest);

  // First test: the weight of leaving here against that of leaving the new place, which is at least `stay`.
  const double threshold = random.uniform();
  if (threshold * weights.stay >= weights.leave) return;
  const auto neighbours = sites.neighbours(index);
  const auto target = static_cast<std::int32_t>(random.below(weights.leave));
  const std::size_t position = choose_transfer(work, neighbours.size(), target);
  const SiteIndex host = position == 0 ? index : neighbours[position - 1];
  const Moments joined = position == 0 ? Moments{} : block.moments(host);
  const double chosen = position == 0
                            ? weights.leave_alone
                            : static_cast<double>(joined.size) *
                                  (work.running_weights[position] - work.running_weights[position - 1]);
  if (threshold * (weights.leave - chosen + weights.stay) >= weights.leave) return;

  // Second test (delayed acceptance): the exact odds against the rough ones.
  const Change change = block.evaluate(point, rest, {}, joined);
  if (!(random.uniform() * chosen < block.odds(change) * weights.stay)) return;

  Exchange& move = work.move;
  move.clear();
  block.for_each_member(
      index, [&](SiteIndex member) { (member == index ? move.a1 : move.b1).add(member, sites[member]); });
  if (position > 0)
    block.for_each_member(host, [&](SiteIndex member) { move.b2.add(member, sites[member]); });
  if (!can_join(sites, move.a1, move.b2) || !block.apply(move, change, random)) return;
  work.offers.repost(block, index);
  if (!move.b1.empty()) work.offers.repost(block, move.b1.members().front());
}

void transfer_group(Transfers::Workspace& work, Block& block, std::uint32_t group, Random& random) {
  for (const SiteIndex index : block.free_sites()) {
    if (block.sites()[index].type / 32 == group) try_transfer(work, block, index, random);
  }
}

}  // namespace compclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace compclust {

HWY_EXPORT(transfer_group);

Transfers::Transfers(const Block& block) : workspace_{Offers(block), {}, {}, {}} {
  std::size_t most = 0;
  for (const SiteIndex index : block.sites().all())
    most = std::max(most, block.sites().neighbours(index).size());
  workspace_.log_weights.resize(most + SiteMap::list_padding);
  workspace_.running_weights.resize(most + SiteMap::list_padding);
}

void Transfers::update(Block& block, Random& random) {
  block.count_proposals(block.free_sites().size());
  for (std::uint32_t group = 0; group * 32 < block.model().types(); ++group) {
    workspace_.offers.post_all(block, group);
    HWY_DYNAMIC_DISPATCH(transfer_group)(workspace_, block, group, random);
  }
  workspace_.offers.withdraw_all(block);
}

}  // namespace compclust
#endif

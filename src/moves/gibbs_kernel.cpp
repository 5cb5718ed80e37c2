#include "moves/gibbs_kernel.hpp"

#include <algorithm>

namespace compclust {

/// The ways to move a point, with their odds against staying. Its own index stands for a new singleton.
void GibbsKernel::list_choices(const Block& block, SiteIndex index) {
  const ClusterSummary point = ClusterSummary::of(block.sites()[index]);
  const ClusterSummary rest = block.summary(index) - point;
  const ClusterFactor& f = block.factor();
  choices_.clear();
  if (rest.size > 0) choices_.push_back({index, f.odds(f.transfer(point, rest, {}))});

  const auto neighbours = block.sites().neighbours(index);
  for (const SiteIndex other : neighbours) {
    if (!block.is_free(other)) continue;
    // A cluster is open to the point once all its members have turned up among the neighbours.
    const ClusterSummary cluster = block.summary(other);
    if (++members_seen_[block.lead(other)] < cluster.size) continue;
    choices_.push_back({block.lead(other), f.odds(f.transfer(point, rest, cluster))});
  }
  for (const SiteIndex other : neighbours) members_seen_[block.lead(other)] = 0;
}

void GibbsKernel::update(Block& block, Random& random) {
  const SiteMap& sites = block.sites();
  block.list_clusters();
  block.count_proposals(block.free_sites().size());
  for (const SiteIndex index : block.free_sites()) {
    list_choices(block, index);
    double total = 1;
    for (Choice& choice : choices_) choice.weight = total += choice.weight;
    const double target = random.uniform() * total;
    if (!(target > 1)) continue;
    const SiteIndex chosen = std::ranges::lower_bound(choices_, target, {}, &Choice::weight)->lead;

    move_.clear();
    block.for_each_member(
        index, [&](SiteIndex member) { (member == index ? move_.a1 : move_.b1).add(member, sites[member]); });
    if (chosen != index) {
      block.for_each_member(chosen, [&](SiteIndex member) { move_.b2.add(member, sites[member]); });
    }
    block.apply(move_, block.evaluate(move_), random);
  }
}

}  // namespace compclust

#include "moves/gibbs_kernel.hpp"

#include <algorithm>

namespace compclust {

/// The ways to move a point, with their odds against staying. Its own index stands for a new singleton.
template <class Summary>
void GibbsKernel::list_choices(const Block& block, SiteIndex index) {
  const auto point = block.point<Summary>(index);
  const auto rest = block.cluster<Summary>(index, index);
  const ClusterFactor& f = block.factor();
  choices_.clear();
  if (rest.size > 0) choices_.push_back({index, f.odds(f.transfer(point, rest, Summary{}))});

  const auto neighbours = block.sites().neighbours(index);
  for (const SiteIndex other : neighbours) {
    if (!block.is_free(other)) continue;
    // A cluster is open to the point once all its members have turned up among the neighbours.

    if (++members_seen_[block.lead(other)] < block.size(other)) continue;
    choices_.push_back({block.lead(other), f.odds(f.transfer(point, rest, block.cluster<Summary>(other)))});
  }
  for (const SiteIndex other : neighbours) members_seen_[block.lead(other)] = 0;
}

void GibbsKernel::update(Block& block, Random& random) {
  block.list_clusters();
  block.count_proposals(block.free_sites().size());
  for (const SiteIndex index : block.free_sites()) {
    block.with_summary([&]<class Summary>(Summary) { list_choices<Summary>(block, index); });
    double total = 1;
    for (Choice& choice : choices_) choice.weight = total += choice.weight;
    const double target = random.uniform() * total;
    if (!(target > 1)) continue;
    const SiteIndex chosen = std::ranges::lower_bound(choices_, target, {}, &Choice::weight)->lead;

    move_.clear();
    block.for_each_member(index,
                          [&](SiteIndex member) { (member == index ? move_.a1 : move_.b1).add(member); });
    if (chosen != index) {
      block.for_each_member(chosen, [&](SiteIndex member) { move_.b2.add(member); });
    }
    block.apply(move_, block.evaluate(move_), random);
  }
}

}  // namespace compclust

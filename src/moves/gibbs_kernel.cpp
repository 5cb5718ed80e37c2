#include "moves/gibbs_kernel.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

/// The ways to move a point, with their odds against staying. Its own index stands for a new singleton.
void GibbsKernel::list_choices(const Block& block, SiteIndex index) {
  const Moments point = Moments::of(block.sites()[index]);
  const Moments home = block.moments(index);
  const Moments rest = home - point;
  const Change leaving = block.evaluate(point, rest, {}, {});
  const double alone_density = block.density(point);
  choices_.clear();
  if (rest.size > 0) choices_.push_back({index, block.odds(leaving)});

  const auto neighbours = block.sites().neighbours(index);
  for (const SiteIndex other : neighbours) {
    if (!block.is_free(other)) continue;
    // A cluster is open to the point once all its members have turned up among the neighbours.
    const Moments cluster = block.moments(other);
    if (++members_seen_[block.lead(other)] < cluster.size) continue;
    const Change change{.sizes_lost = {home.size, cluster.size},
                        .sizes_gained = {rest.size, cluster.size + 1},
                        .spread = leaving.spread + joining_spread(point, cluster),
                        .density_ratio = leaving.density_ratio / alone_density *
                                         block.density(cluster + point) / block.density(cluster)};
    choices_.push_back({block.lead(other), block.odds(change)});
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

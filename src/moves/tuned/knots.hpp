#pragma once

#include <span>
#include <vector>

#include "moves/kernel.hpp"
#include "moves/tuned/pair_redraw.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// Redraws around the knots of a sparse pattern. A knot is a site with two near neighbours that would hardly
/// share a cluster. Transfers lead from one of them to the other only by way of an unlikely partition.
template <class Summary>
class KnotRedraws final : public Kernel {
 public:
  /// A block is passed over if more than `most_knots` of its sites are knots.
  KnotRedraws(const Block& block, double most_knots);

  void update(Block& block, Random& random) override;

 private:
  /// The squared reaches of a cluster at which a site is a knot.
  struct Reaches {
    float low;
    float high;
  };
  static Reaches reaches_of(const SiteMap& sites, SiteIndex index);
  /// None where there are too many.
  std::span<const SiteIndex> find_knots(const Block& block);

  double most_knots_;
  PerSite<Reaches> reaches_;
  std::vector<double> chances_;  ///< Of a redraw, by the size of the knot's cluster.
  Shortlist<SiteIndex> knots_;
  PairRedraw<Summary> redraw_;
};

}  // namespace compclust

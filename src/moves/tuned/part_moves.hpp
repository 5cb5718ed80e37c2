#pragma once

#include <vector>

#include "moves/kernel.hpp"
#include "moves/tuned/pair_redraw.hpp"
#include "moves/tuned/regrouping.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// Moves of several points at once. Each free site may anchor a PairRedraw, a Regrouping of its cluster alone
/// or with a neighbour's, or a merge or split of clusters too large for the first.
template <class Summary>
class PartMoves final : public Kernel {
 public:
  explicit PartMoves(const Block& block);

  void prepare(const ClusterFactor& factor) override;
  void update(Block& block, Random& random) override;

 private:
  [[nodiscard]] SiteIndex draw_partner(const SiteMap& sites, SiteIndex index, Random& random) const;
  void try_around(Block& block, SiteIndex index, Random& random);
  void try_regroup_both(Block& block, SiteIndex index, Random& random);
  void try_merge_or_split(Block& block, SiteIndex index, Random& random);
  /// Deals others_ in turn to the two parts that start with these sites, and returns the chance of that deal.
  /// It is drawn into move_ if the two share a cluster, and is else the one that their clusters show.
  double deal_in_turn(const Block& block, SiteIndex index, SiteIndex partner, Random& random);

  // The chances of each move, by the size of the site's cluster.
  std::vector<double> redraw_chances_;
  std::vector<double> own_chances_;
  std::vector<double> pair_chances_;
  std::vector<double> merge_chances_;
  std::vector<double> any_chances_;
  std::size_t nearest_partners_ = 4;

  PerSite<float> squared_rival_radii_;
  Shortlist<SiteIndex> contested_;
  PairRedraw<Summary> redraw_;
  Regrouping<Summary> own_;
  Regrouping<Summary> pair_;
  Exchange move_;
  std::vector<SiteIndex> others_;
};

}  // namespace compclust

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "moves/block.hpp"
#include "moves/tuned/dealer.hpp"
#include "moves/tuned/lender.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// Deals anew the members of one or two clusters and the singletons around them. Each cluster keeps one
/// member, its anchor. Any number of the others may move at once, so the move needs no state in between:
/// neither a size whose p_s is tiny or zero, nor a point that stands alone where it seldom would.
///
/// Given lent centres, all deals can be weighed together and one drawn. A second test makes
/// up for what those weights leave out: the change in g, learnt marks, and r_max.
template <class Summary>
class Regrouping {
 public:
  explicit Regrouping(const Model& model) : dealer_(model.types()) {}

  /// The caller tries the move with a chance that is proportional to `chances[s]` for each anchor whose
  /// cluster has size s, and that otherwise does not depend on the partition.
  void prepare(const ClusterFactor& factor, std::span<const double> chances);
  /// The anchors are free, and in different clusters.
  void try_move(Block& block, std::span<const SiteIndex> anchors, Random& random);

 private:
  /// A point that may change its pile.
  struct Candidate {
    SiteIndex site;
    Pile pile;
    Dealer::Weights log_weights;
  };
  /// By anchor. The second is empty where there is one anchor.
  using Deal = std::array<Part, 2>;

  void list_candidates(const Block& block, Random& random);
  /// Those that are free, and alone or with an anchor.
  std::span<const SiteIndex> loose_neighbours(const Block& block, SiteIndex anchor);
  void add_candidate(const Block& block, SiteIndex index, std::array<bool, 2> may_join, Random& random);
  /// Fills new_, and returns log(its rough weight / the present deal's); nothing if the two are the same.
  std::optional<double> draw_deal(Random& random);
  /// The density of the lent centres, if the clusters were these.
  [[nodiscard]] double log_lending(const Block& block, const Deal& deal) const;
  [[nodiscard]] Change change_to_new(const Block& block) const;

  Lender<Summary> lender_;
  /// By the number of members besides the anchor, without the level for each of them.
  std::vector<double> log_sizes_;
  std::vector<double> size_weights_;  ///< With the chance of being tried.

  std::span<const SiteIndex> anchors_;
  double log_level_ = 0;
  std::array<Centre, 2> centres_{};
  Shortlist<SiteIndex> loose_;
  std::vector<Candidate> candidates_;
  std::vector<Pile> piles_;
  Dealer dealer_;
  Deal old_;
  Deal new_;
};

}  // namespace compclust

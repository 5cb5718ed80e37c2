#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "moves/block.hpp"

namespace compclust {

/// Gathers three or more singletons into a cluster, or scatters such a cluster. It needs no cluster of any
/// size in between, whose p_s may be tiny or zero.
///
/// The cluster of a site is lent a centre, normal about its centroid. Given the centre, f(C) is a product
/// over the members, so all sets of companions of one size can be weighed together, and one drawn by its
/// weight (Chen, Dempster and Liu, 1994).
class Gathering {
 public:
  /// A move around each free site. A singleton tries to gather a cluster of size s with `chances[s]`; they
  /// sum to at most 1. Any larger cluster whose size has a chance is tried for scattering.
  void update(Block& block, std::span<const double> chances, Random& random);

 private:
  struct Candidate {
    SiteIndex site;
    double weight;
  };

  struct Evaluation {
    Change change;
    double log_correction;  ///< What the rough odds miss, for a second test (delayed acceptance).
  };

  /// From the site and its companions as singletons to their cluster.
  [[nodiscard]] Evaluation evaluate(const Block& block, SiteIndex index) const;
  void try_gather(Block& block, SiteIndex index, std::uint32_t size, double chance, Random& random);
  void try_scatter(Block& block, SiteIndex index, double chance, Random& random);
  /// Lists the singletons and the site's own companions that are near it, weighed from a fresh centre.
  /// Returns how many are companions.
  std::uint32_t list_candidates(const Block& block, SiteIndex index, Random& random);
  void weigh_by_distance(const Block& block, SiteIndex index, Random& random);
  void weigh_flexibly(const Block& block, SiteIndex index, Random& random);
  /// Of all clusters of this size that the site can make with candidates, against its being alone, if g were
  /// level around it. Not a number where the sum is out of range.
  double rough_log_odds(const Block& block, SiteIndex index, std::uint32_t size);
  /// False unless those that are drawn can share a cluster.
  bool draw_companions(const SiteMap& sites, std::uint32_t size, Random& random);

  std::vector<Candidate> candidates_;
  /// Row j, column r: the weight of all sets of r among the first j candidates.
  std::vector<double> sums_;
  Part companions_;
};

}  // namespace compclust

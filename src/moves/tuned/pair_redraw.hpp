#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "moves/block.hpp"

namespace compclust {

/// Redraws how the members of two small clusters are divided between them, from a list of all the ways. One
/// way leaves the second cluster empty, so clusters also merge and split.
///
/// The site that anchors the move stays in the first cluster. Each way is weighed by its posterior, and by
/// the chance that the move would be tried there, so only g and r_max are left to a second test.
template <class Summary>
class PairRedraw {
 public:
  /// The two clusters may have so many types between them.
  static constexpr std::size_t most_types = 7;

  /// The caller tries the move with `chances[s]` where the anchor's cluster has size s. They must outlive it.
  /// `look` is how far an anchor mostly looks for the other cluster, as a share of a cluster's squared reach.
  void prepare(std::span<const double> chances, double look = 0.35) {
    chances_ = chances;
    look_ = look;
  }
  void try_move(Block& block, SiteIndex anchor, Random& random);

 private:
  /// The members of one type: the first cluster's and the second's, if they have one.
  struct Slot {
    std::array<SiteIndex, 2> members;
    std::array<bool, 2> is_held;
  };
  struct Way {
    std::array<Summary, 2> clusters;
    std::array<std::uint32_t, 2> near;  ///< Of their members, those near the anchor.
    double spread;
  };

  [[nodiscard]] double splitting_chance(const Block& block) const;
  [[nodiscard]] bool add_slots(const Block& block, SiteIndex member, std::size_t side);
  void list_ways(const Block& block);
  void join(const Block& block, Way& way, std::size_t side, SiteIndex member) const;
  /// Its bits are the slots whose members change sides.
  [[nodiscard]] std::size_t draw_way(const Block& block, Random& random);
  void try_way(Block& block, std::size_t way, Random& random);

  std::span<const double> chances_;
  double look_ = 0;
  SiteIndex anchor_{};
  double squared_reach_ = 0;
  std::uint32_t near_ = 0;  ///< The anchor's neighbours within that reach.
  std::vector<SiteIndex> strangers_;
  std::vector<Slot> slots_;  ///< The anchor's comes first.
  std::array<Way, 1 << (most_types - 1)> ways_{};
  std::array<double, 1 << (most_types - 1)> weights_{};
  std::array<Part, 2> parts_;
};

}  // namespace compclust

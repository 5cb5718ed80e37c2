#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "moves/partition.hpp"
#include "sampler/tally/tally_plan.hpp"

namespace compclust {

struct ClusterCount {
  std::uint32_t count = 0;      ///< Draws that held the cluster since it got its slot.
  std::uint32_t inherited = 0;  ///< A bound on those that held it before.
};

/// The counters of one chain's clusters on one rank.
///
/// Every pair has its own. Of larger clusters each lead keeps the most frequent in a few slots (Space-Saving:
/// Metwally et al., 2005). One that loses its slot hands its count to its links, so link counts are exact.
class ClusterTally {
 public:
  explicit ClusterTally(const TallyPlan& plan);

  std::uint32_t& operator[](std::uint32_t counter) { return words_[counter]; }
  /// A counter that nobody reads.
  [[nodiscard]] std::uint32_t idle_counter() const { return static_cast<std::uint32_t>(plan_->words()); }
  /// Of two neighbours, the one of lower number first.
  [[nodiscard]] std::uint32_t pair_counter(SiteIndex lower, SiteIndex higher) const {
    const auto neighbours = plan_->sites().neighbours(lower);
    std::uint32_t place = 0;
    while (neighbours[place] != higher && place + 1 < neighbours.size()) ++place;
    return plan_->sites().list_start(lower) + place;
  }
  /// Of the lead's present cluster, of three or more. It may take the slot of another.
  std::uint32_t cluster_counter(SiteIndex lead, const Partition& partition);

  /// The draws that held each pair, by its pair_counter(). Complete for owned points only.
  [[nodiscard]] std::vector<std::uint32_t> link_counts() const;
  /// The members start with the lead.
  using Visit = std::function<void(std::span<const SiteIndex> members, ClusterCount count)>;
  void for_each_cluster(SiteIndex lead, const Visit& visit) const;

  /// Members by number, the lead first.
  void restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count);
  void restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count);

 private:
  enum SlotWord : std::uint32_t { count_word, inherited_word, key_word };

  void encode(SiteIndex lead, const Partition& partition);
  void decode(SiteIndex lead, std::uint32_t slot, std::vector<SiteIndex>& members) const;
  /// The slot of key_.
  std::uint32_t find_or_make_slot(SiteIndex lead);
  std::uint32_t evict_rarest(SiteIndex lead);
  void for_each_slot(SiteIndex lead, const Visit& visit) const;
  void add_links(std::span<const SiteIndex> members, std::uint32_t count,
                 std::vector<std::uint32_t>& links) const;

  const TallyPlan* plan_;
  std::vector<std::uint32_t> words_;
  PerSite<std::uint8_t> slots_used_;
  std::vector<std::uint32_t> links_;  ///< From clusters that lost their slots.
  std::vector<std::uint32_t> key_;
  std::vector<SiteIndex> members_;
};

}  // namespace compclust

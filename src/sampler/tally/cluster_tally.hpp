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

/// Counts one chain's clusters and links on one rank, at a cost in proportion to what changes between draws.
///
/// Each lead keeps its most frequent clusters in a few slots (Space-Saving: Metwally et al., 2005). A cluster
/// that loses its slot hands its count to its links, so link counts are exact.
class ClusterTally {
 public:
  /// The tally is of `draws` draws once restore_cluster() and restore_link() have said what they held.
  ClusterTally(const TallyPlan& plan, std::uint32_t draws);

  /// Whether an update of this lead could change anything.
  [[nodiscard]] bool concerns(SiteIndex lead, const Partition& partition) const {
    return (static_cast<int>(states_[lead].is_open) |
            (static_cast<int>(partition.lead[lead] == lead) & static_cast<int>(partition.size[lead] > 1) &
             static_cast<int>((*plan_)[lead].slots > 0))) != 0;
  }
  /// For each lead whose cluster may differ from that in the last draw; then end_draw().
  void update(SiteIndex lead, const Partition& partition);
  void end_draw() { ++draws_; }

  /// The draws that held each pair, by the pair's place in the neighbour list of its point of lower number.
  /// Complete for owned points only.
  [[nodiscard]] std::vector<std::uint32_t> link_counts() const;
  /// The members start with the lead.
  using Visit = std::function<void(std::span<const SiteIndex> members, ClusterCount count)>;
  void for_each_cluster(SiteIndex lead, const Visit& visit) const;

  /// Members by number, the lead first.
  void restore_cluster(SiteIndex lead, std::span<const PointNumber> members, ClusterCount count);
  void restore_link(SiteIndex lower, PointNumber higher, std::uint32_t count);

 private:
  /// While a lead has a cluster, that is in its first slot, whose count is then less the draws so far.
  struct LeadState {
    std::uint8_t slots_used = 0;
    bool is_open = false;
  };

  [[nodiscard]] std::span<std::uint64_t> slot(SiteIndex lead, std::size_t at);
  [[nodiscard]] std::span<const std::uint64_t> slot(SiteIndex lead, std::size_t at) const;
  void encode(SiteIndex lead, const Partition& partition);
  void decode(SiteIndex lead, std::span<const std::uint64_t> slot, std::vector<SiteIndex>& members) const;
  [[nodiscard]] std::size_t find_or_make_slot(SiteIndex lead);
  [[nodiscard]] std::size_t evict_rarest(SiteIndex lead);
  void add_links(std::span<const SiteIndex> members, std::uint32_t count,
                 std::vector<std::uint32_t>& links) const;

  const TallyPlan* plan_;
  std::uint32_t draws_;
  PerSite<LeadState> states_;
  std::vector<std::uint64_t> words_;
  std::vector<std::uint32_t> links_;  ///< Besides what the slots hold.
  std::vector<std::uint64_t> key_;
  std::vector<SiteIndex> members_;
};

}  // namespace compclust

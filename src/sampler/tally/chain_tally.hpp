#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "io/run_record.hpp"
#include "sampler/tally/cluster_tally.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// Follows one chain's kept partitions on one rank, at a cost in proportion to what changes between draws.
/// A cluster's counter is lowered by the number of draws when it appears, and raised by it when it goes.
class ChainTally {
 public:
  ChainTally(const TallyPlan& plan, std::uint32_t draws);

  void add_draw(const Partition& partition);

  /// This rank's share, for the last draw, of the links to a lead in each class of pairs, and then of the
  /// reference links that are missing less those that are present.
  using Summary = std::array<std::int64_t, partition_summary_size + 1>;
  [[nodiscard]] const Summary& summary() const { return summary_; }

  /// Brings the counts up to date, which the next draw undoes.
  ClusterTally& clusters();

 private:
  struct LastSeen {
    SiteIndex lead;
    std::uint32_t counter;  ///< Running for a pair at its second point, and for a larger cluster at its lead.
    std::uint16_t size;     ///< 0 when the counter has to be found again.
    std::uint8_t pair_class;
    bool is_queued;
  };

  void stop_counter(LastSeen& site);
  void start_counter(LastSeen& site, std::uint32_t counter);
  void find_changes(SiteRange range, const Partition& partition);
  void sort_changes(const Partition& partition);
  void follow_new_lead(SiteIndex index, SiteIndex lead);

  const TallyPlan* plan_;
  std::uint32_t draws_;
  bool is_up_to_date_ = true;
  ClusterTally clusters_;
  PerSite<LastSeen> last_;
  Summary summary_{};
  Shortlist<SiteIndex> changed_;
  Shortlist<SiteIndex> with_new_leads_;
  Shortlist<SiteIndex> in_pairs_;
  Shortlist<SiteIndex> larger_leads_;
};

/// This rank's share of the clusters that hold each pair of types.
std::vector<std::int64_t> count_type_pairs(const Domain& domain, const Partition& partition,
                                           std::size_t types);

}  // namespace compclust

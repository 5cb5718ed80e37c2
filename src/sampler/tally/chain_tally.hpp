#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "io/run_record.hpp"
#include "sampler/tally/cluster_tally.hpp"

namespace compclust {

/// Follows one chain's kept partitions on one rank: finds what changed, and passes that on.
class ChainTally {
 public:
  ChainTally(const TallyPlan& plan, std::uint32_t draws);

  void add_draw(const Partition& partition);

  /// This rank's share, for the last draw, of the links to a lead in each class of pairs, and then of the
  /// reference links that are missing less those that are present.
  using Summary = std::array<std::int64_t, partition_summary_size + 1>;
  [[nodiscard]] const Summary& summary() const { return summary_; }

  [[nodiscard]] ClusterTally& clusters() { return clusters_; }
  [[nodiscard]] const ClusterTally& clusters() const { return clusters_; }

 private:
  void follow_change(SiteIndex index, SiteIndex lead);

  const TallyPlan* plan_;
  ClusterTally clusters_;
  PerSite<SiteIndex> last_leads_;
  Summary summary_{};
};

/// This rank's share of the clusters that hold each pair of types.
std::vector<std::int64_t> count_type_pairs(const Domain& domain, const Partition& partition,
                                           std::size_t types);

}  // namespace compclust

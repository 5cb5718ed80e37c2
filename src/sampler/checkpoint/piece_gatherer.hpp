#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sampler/sweep/team.hpp"
#include "sampler/tally/chain_tally.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Brings the points, partitions and tallies to the first rank, one bounded piece at a time.
class PieceGatherer {
 public:
  /// `tallies` are those of the team's chains, or none.
  PieceGatherer(Team& team, const std::vector<ChainTally>& tallies, const RunHeader& header)
      : team_(&team), tallies_(&tallies), header_(&header) {}

  /// Collective over all ranks. The piece that starts at point `first`, without names; empty but on the
  /// first.
  [[nodiscard]] RunPiece gather(PointNumber first) const;

 private:
  void gather_points(std::span<const SiteIndex> owned, PointNumber first, RunPiece& piece) const;
  void gather_labels(std::span<const SiteIndex> owned, PointNumber first, RunPiece& piece) const;
  [[nodiscard]] LinkRows gather_links(std::span<const SiteIndex> owned) const;
  [[nodiscard]] ClusterRows gather_clusters(std::span<const SiteIndex> owned) const;
  void gather_alone(std::span<const SiteIndex> owned, PointNumber first, RunPiece& piece) const;

  Team* team_;
  const std::vector<ChainTally>* tallies_;
  const RunHeader* header_;
};

}  // namespace compclust

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sampler/checkpoint/piece_records.hpp"
#include "sampler/sweep/team.hpp"
#include "sampler/tally/chain_tally.hpp"
#include "spatial/shortlist.hpp"
#include "storage/runs/run_writer.hpp"

namespace compclust {

/// Brings the points, partitions and tallies from the regions into the order of the points' numbers, a
/// bounded piece at a time. Its members are collective over all ranks.
class PieceGatherer {
 public:
  /// `tallies` are those of the team's chains, or none.
  PieceGatherer(Team& team, const std::vector<ChainTally>& tallies, const RunHeader& header)
      : team_(&team), tallies_(&tallies), header_(&header) {}

  /// The first `receivers` ranks each get a piece, without `rows`, in their order from point `first`.
  /// Calls must follow each other through the pattern.
  [[nodiscard]] RunPiece gather(std::uint64_t first, int receivers);
  /// All pieces, each through the rank whose turn it is. `rows` are the first rank's.
  void write(RunWriter& writer, const RowLabels& rows);

 private:
  /// An owned site, and the records of its piece.
  struct Due {
    SiteIndex index;
    PointNumber number;
    PieceRecords* records;
  };
  struct Linked {
    const Due* lower;
    SiteIndex higher;
    std::uint32_t pair;
  };

  void record_ahead(std::uint64_t first, int receivers);
  void add_batch(std::span<const SiteIndex> batch, std::uint64_t first);
  void add_points();
  void add_tally(const ChainTally& tally, std::uint32_t chain);

  Team* team_;
  const std::vector<ChainTally>* tallies_;
  const RunHeader* header_;
  std::vector<Due> due_;
  Shortlist<Linked> linked_;
  Shortlist<const Due*> leads_;
  PieceRecords own_;
  std::vector<PieceRecords> ahead_;  ///< What this rank holds of the next pieces.
  std::size_t sent_ = 0;             ///< Of those.
};

}  // namespace compclust

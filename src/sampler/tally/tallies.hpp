#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sampler/sweep/team.hpp"
#include "sampler/tally/batch_counter.hpp"
#include "sampler/tally/set_tally.hpp"
#include "storage/runs/run_reader.hpp"
#include "storage/runs/run_writer.hpp"

namespace compclust {

/// What a team counts of its chains' kept partitions. The first subteam does the counting.
/// Every member is collective over the team.
class Tallies {
 public:
  /// Goes on from the header's draws. The header must outlive it, and the team's domain must not change.
  Tallies(Team& team, const RunHeader& header);
  Tallies(const Tallies&) = delete;
  Tallies& operator=(const Tallies&) = delete;

  /// After a step that keeps a draw. It is counted when its batch is full.
  void add_draw();
  /// Counts the draws that wait, and completes the coordinators' draws with the figures of their partitions.
  void catch_up();

  /// One for each of the team's chains in the first subteam, and none elsewhere; up to date.
  [[nodiscard]] std::vector<ChainTally>& chains();

  /// These two are collective over all ranks, and need the file only on the first.
  void save_sets(RunWriter& writer) const;
  void restore_sets(const RunReader* reader);

 private:
  [[nodiscard]] bool counts_sets() const;
  [[nodiscard]] bool coordinates(std::uint32_t chain) const;
  [[nodiscard]] const Partition* fetch_cold_partition(std::uint32_t chain);
  [[nodiscard]] std::uint64_t type_pair_stride(std::uint64_t draw) const;
  void record_summaries(std::span<const std::int64_t> summaries, ChainDraws& draws) const;
  void record_type_pairs(std::span<const std::int64_t> rows, DrawSet sampled, ChainDraws& draws) const;

  Team* team_;
  const RunHeader* header_;
  std::size_t types_;
  std::size_t batch_draws_;
  std::uint64_t counted_;
  std::optional<TallyPlan> plan_;
  std::optional<BatchCounter> counter_;
  std::vector<RecentDraws> recent_;
  std::vector<ChainTally> chains_;
  std::optional<SetTally> sets_;
  std::optional<Partition> fetched_;
};

struct Disagreement {
  double largest = 0;       ///< The paper's D: the widest gap between two chains' probabilities of a link.
  std::uint64_t links = 0;  ///< The pairs that any chain has linked.
};

/// Collective over all ranks.
Disagreement compare_chains(const Team& team, const std::vector<ChainTally>& chains, std::uint64_t draws);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sampler/tally/chain_tally.hpp"
#include "sampler/team.hpp"

namespace compclust {

/// What a team counts of its chains' kept partitions. The first lane does the counting.
class Tallies {
 public:
  /// The team's domain must not change from now on.
  Tallies(Team& team, const Model& model, std::uint64_t draws);
  Tallies(const Tallies&) = delete;
  Tallies& operator=(const Tallies&) = delete;

  /// Collective over the team, after a step that keeps a draw.
  void add_draw();
  /// Collective over the team. Completes the coordinators' draws with the summaries of the partitions.
  void deliver_summaries();

  /// One for each of the team's chains in the first lane, and none elsewhere.
  [[nodiscard]] std::vector<ChainTally>& chains() { return chains_; }

 private:
  [[nodiscard]] const Partition* fetch_cold_partition(std::uint32_t chain);
  [[nodiscard]] std::uint64_t type_pair_stride() const;
  void sample_type_pairs(std::uint32_t chain, const Partition& partition);

  Team* team_;
  std::size_t types_;
  std::uint64_t draws_;
  std::optional<TallyPlan> plan_;
  std::vector<ChainTally> chains_;
  std::optional<Partition> fetched_;
  std::vector<std::int64_t> undelivered_;  ///< Summaries, by draw and then by chain.
};

struct Disagreement {
  double largest = 0;       ///< The paper's D: the widest gap between two chains' probabilities of a link.
  std::uint64_t links = 0;  ///< The pairs that any chain has linked.
};

/// Collective over all ranks.
Disagreement compare_chains(const Team& team, std::vector<ChainTally>& chains, std::uint64_t draws);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "moves/partition.hpp"
#include "parallel/domain.hpp"
#include "sampler/tally/row_counter.hpp"
#include "storage/runs/set_histograms.hpp"

namespace compclust {

/// The sets of types are counted in one draw of so many, which keeps that under 2 % of the time.
inline constexpr std::uint64_t set_tally_stride = 24;

/// The most rows that one chain's SetHistograms may have.
std::size_t most_set_rows(const PatternInfo& pattern);

/// Counts the clusters that hold each set of types, in each group and in all, for some chains.
/// A histogram's size does not grow with the draws as their list would: a small group has few counts to take.
class SetTally {
 public:
  /// Beyond `most_rows` in a chain, the rows that hold the fewest clusters are dropped.
  SetTally(const Domain& domain, const PatternInfo& pattern, std::size_t chains, std::size_t most_rows);

  /// Collective over the subteam, whose first rank keeps the histograms.
  void add_draw(std::size_t chain, const Partition& partition);

  [[nodiscard]] SetHistograms histograms(std::size_t chain) const;
  void restore(std::size_t chain, const SetHistograms& histograms);

 private:
  void count_region(const Partition& partition);
  void add_groups_to_whole();
  [[nodiscard]] std::vector<std::uint32_t> rows_of_round(std::uint64_t round) const;
  void drop_rarest(RowCounter& histograms) const;

  const Domain* domain_;
  std::size_t key_words_;  ///< A group and a set.
  bool has_groups_;
  std::size_t most_rows_;
  std::uint64_t rounds_;  ///< In which a draw's counts go to the first rank, so that each is of bounded size.

  std::size_t ring_mask_;
  std::vector<std::uint32_t> keys_;  ///< By lead, for three rows of cells at a time.
  RowCounter in_region_;
  RowCounter in_draw_;
  std::vector<RowCounter> chains_;
  std::vector<std::uint32_t> draws_;
};

}  // namespace compclust

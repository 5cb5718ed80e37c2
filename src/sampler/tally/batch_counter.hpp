#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sampler/tally/chain_tally.hpp"
#include "spatial/shortlist.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// One rank's share of what is recorded of single draws.
struct BatchFigures {
  /// For each draw, the links to a lead in each class of pairs, and then the reference links that are missing
  /// less those that are present.
  static constexpr std::size_t summary_width = partition_summary_size + 1;
  std::vector<std::int64_t> summaries;
  /// For each sampled draw, the clusters that hold each pair of types.
  std::vector<std::int64_t> type_pairs;
};

/// Counts batches of draws, of any chain.
class BatchCounter {
 public:
  BatchCounter(const TallyPlan& plan, std::size_t types);

  /// Adds to `alone`, unless that is empty, the draws in which each owned site was alone.
  BatchFigures count(const RecentDraws& draws, DrawSet sampled, ChainTally& tally,
                     std::span<std::uint32_t> alone = {});

 private:
  using PerDraw = std::array<std::uint32_t, longest_batch>;

  void count_site(SiteIndex index, ChainTally& tally, std::span<std::uint32_t> alone);

  const TallyPlan* plan_;
  std::size_t type_pair_count_;
  SiteRing<LeadHistory> histories_;
  Shortlist<Companion> companions_;

  DrawSet all_ = 0;
  DrawSet sampled_ = 0;
  std::array<PerDraw, partition_summary_size> links_by_class_{};
  PerDraw reference_links_{};
  std::vector<std::int64_t> type_pairs_;
};

}  // namespace compclust

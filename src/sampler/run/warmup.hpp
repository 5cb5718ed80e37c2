#pragma once

#include <array>
#include <cstdint>

#include "analysis/series.hpp"
#include "sampler/sweep/team.hpp"

namespace compclust {

/// What all chains did in the latter half of their warm-up so far. Every member is collective over all ranks.
class WarmupReview {
 public:
  WarmupReview(Team& team, std::uint32_t chains);

  /// Whether the chains have stopped drifting, and have met.
  [[nodiscard]] bool have_settled(std::size_t points) const;
  [[nodiscard]] SparsePlan sparse_plan(std::size_t points) const;

 private:
  const Communicator* world_;
  std::array<Chains, Coordinator::trace_width> traces_;  ///< On the first rank.
};

}  // namespace compclust

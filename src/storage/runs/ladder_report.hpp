#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "storage/runs/run_record.hpp"

namespace compclust {

/// One run's tempering, over all its chains.
struct LadderReport {
  std::vector<double> powers;              ///< The chains' mean.
  std::vector<double> swap_rates;          ///< Likewise.
  std::vector<std::uint64_t> round_trips;  ///< Of each chain.
  /// The sum of the rejection rates. Twice as many rungs are best (Syed et al., 2022).
  double barrier = 0;
  double hottest_asked = 1;  ///< The power that the ladder was meant to reach.

  /// Warm-up keeps the rungs close enough to swap, so too few of them end above the power that was asked for.
  [[nodiscard]] bool ends_short() const { return powers.back() > 1.1 * hottest_asked; }
  [[nodiscard]] bool has_bottleneck() const;
  [[nodiscard]] bool is_too_short() const { return ends_short() || has_bottleneck(); }
  [[nodiscard]] std::uint64_t advised_temperatures() const;
};

/// Nothing for a run without tempering, or without draws.
std::optional<LadderReport> report_ladder(const RunHeader& header);

}  // namespace compclust

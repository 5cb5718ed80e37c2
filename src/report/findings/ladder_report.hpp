#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "io/run_record.hpp"

namespace compclust {

/// One run's tempering, over all its chains.
struct LadderReport {
  std::vector<double> powers;              ///< The chains' mean.
  std::vector<double> swap_rates;          ///< Likewise.
  std::vector<std::uint64_t> round_trips;  ///< Of each chain.
  /// The sum of the rejection rates. Twice as many rungs are best (Syed et al., 2022).
  double barrier = 0;
  double wanted_power = 1;  ///< --hottest. A ladder ends short of it rather than lose its swaps.

  [[nodiscard]] bool ends_short() const { return powers.back() > 1.1 * wanted_power; }
  [[nodiscard]] bool is_too_short() const;
  [[nodiscard]] std::uint64_t advised_temperatures() const;
};

/// Nothing for a run without tempering, or without draws.
std::optional<LadderReport> report_ladder(const RunHeader& header);

}  // namespace compclust

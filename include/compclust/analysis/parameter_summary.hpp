#pragma once

#include <limits>
#include <vector>

namespace compclust {

/// The value of a figure that is not defined. It fails every comparison, so it passes no threshold.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

/// One quantity's posterior, and how well the chains explored it (Vehtari et al., 2021).
struct ParameterSummary {
  double mean = undefined;
  double sd = undefined;
  double hpd_low = undefined;  ///< The shortest interval that holds 95 % of the draws.
  double hpd_high = undefined;
  double mcse = undefined;  ///< Monte Carlo standard error of the mean.
  double ess_bulk = undefined;
  double ess_tail = undefined;
  double r_hat = undefined;  ///< Rank-normalised and split. Infinite for chains stuck at different values.
};

/// From each chain's draws. A quantity that never changes has sd 0 and no diagnostics; one with a value that
/// is not finite has no figures at all. Diagnostics compare the chains' last draws, as many as the shortest
/// has.
ParameterSummary summarise(const std::vector<std::vector<double>>& chains);

}  // namespace compclust

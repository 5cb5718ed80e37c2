#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/series.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// Chains that agree on how tight the clusters are and how many points they hold, but not on their sizes.
/// A prior on p far below 1 gives the posterior a mode for each choice of a few sizes.
struct SizeDispute {
  std::vector<std::size_t> sizes;  ///< Those that one chain has in most of its draws, and another in few.
  Interval sigma;                  ///< The range of the chains' means.
  Interval clustered_points;
};

/// The --p-prior from which every size gets its turn often enough.
inline constexpr double ample_p_prior = 0.5;

/// None unless every chain on its own finds clustering evident.
std::optional<SizeDispute> find_size_dispute(const RunSet& runs);

}  // namespace compclust

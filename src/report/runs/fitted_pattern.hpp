#pragma once

#include <cstddef>

#include "analysis/checks/checks.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// Enough to see any fault that matters, in a fraction of a second.
inline constexpr std::size_t checked_points = 200'000;

/// A pattern of more than `most_points` is represented by whole parts that hold about so many. They depend on
/// the points alone. There must be a draw, and the result refers to `runs`.
FittedPattern read_fitted_pattern(const RunSet& runs, std::size_t most_points = checked_points);

}  // namespace compclust

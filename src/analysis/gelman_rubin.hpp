#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace compclust {

/// Brooks and Gelman's multivariate potential scale reduction factor, as coda's gelman.diag computes it with
/// no burn-in. Each chain has the same number of rows of `columns` counts. Combinations of the columns that
/// are one constant in all chains are left out; one that is stuck at different values gives infinity.
/// Undefined for one chain, or when nothing varies.
double multivariate_gelman_rubin(const std::vector<std::span<const std::uint32_t>>& chains,
                                 std::size_t columns);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "compclust/analysis/link.hpp"

// Binder's loss counts the pairs on which an estimate and the truth disagree. Its expectation is least for
// the partition with the largest sum of (probability - 1/2) over the pairs that it joins.
//
// Only pairs that shared a cluster in some draw are joined here, which makes every result admissible. That
// costs nothing: if x and y never meet, p(x, z) + p(y, z) <= 1 for every z, so one of them is better off
// alone.

namespace compclust {

/// Groups up to this size are solved exactly, in about 3^size steps.
inline constexpr std::size_t exact_group_size = 12;

// Both take points numbered from 0, and give each the lowest member of its cluster.

std::vector<PointNumber> exact_binder_labels(std::size_t points, std::span<const LinkProbability> links);

/// A local optimum: no move of a point, merger, or exact rearrangement of two small clusters improves it.
std::vector<PointNumber> searched_binder_labels(std::size_t points, std::span<const LinkProbability> links);

}  // namespace compclust

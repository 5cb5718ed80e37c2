#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "compclust/analysis/parameter_summary.hpp"
#include "report/runs/run_set.hpp"

// Means and intervals of what users ask about, without the diagnostics of summarise().

namespace compclust {

/// How many points of two types share a cluster with one of the other.
struct Partnership {
  TypeIndex rarer = 0;
  TypeIndex commoner = 0;
  ParameterSummary clusters;  ///< That hold both.
};

/// The pairs of types in which the largest share of the rarer has a partner, the largest first.
std::vector<Partnership> closest_partnerships(const RunSet& runs, std::size_t most);

/// One type's own parameters, where the model has them. The first type in alphabetical order has no offsets.
struct TypeScatter {
  TypeIndex type = 0;
  std::optional<ParameterSummary> sigma{};
  std::optional<ParameterSummary> sigma_z{};
  std::vector<ParameterSummary> offsets{};  ///< Along x, y and perhaps z.
};

struct ScatterEstimates {
  std::optional<ParameterSummary> sigma_z;
  std::vector<TypeScatter> types{};
  /// Not among those: they have so few partners that their parameters would only repeat the priors.
  std::vector<TypeIndex> unlinked{};
};

/// The root mean square of the spreads of the types that have partners, if some others have none.
std::optional<ParameterSummary> sigma_of_linked_types(const RunSet& runs);

/// Along x, y and perhaps z. None for the origin itself, or where the model has no offsets.
std::vector<ParameterSummary> offsets_against(const RunSet& runs, TypeIndex origin, TypeIndex type);

/// There must be a draw.
ScatterEstimates scatter_estimates(const RunSet& runs);

}  // namespace compclust

#pragma once

#include "report/json.hpp"
#include "report/runs/run_set.hpp"

// Both are null before the first draw.

namespace compclust {

/// The commonest sets of types, as SetsData in assets/data.js.
ResultJson sets_data(const RunSet& runs);

/// Each type's spreads and offsets, as ScatterData.
ResultJson scatter_data(const RunSet& runs);

}  // namespace compclust

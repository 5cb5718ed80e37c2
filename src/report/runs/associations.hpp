#pragma once

#include <vector>

#include "analysis/association.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// From the draws for which the run kept its counts of pairs of types.
std::vector<Association> associations_in(const RunSet& runs);

}  // namespace compclust

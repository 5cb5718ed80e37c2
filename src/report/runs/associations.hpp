#pragma once

#include <vector>

#include "analysis/association.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// The draws for which the run kept its counts of pairs of types. They refer to `runs`.
std::vector<AssociationDraw> association_draws(const RunSet& runs);

std::vector<Association> associations_in(const RunSet& runs);

}  // namespace compclust

#pragma once

#include "model/model.hpp"
#include "moves/partition.hpp"

namespace compclust {

/// The likeliest partition of a whole pattern under fixed parameters: exact for two types and the Poisson
/// prior, and otherwise the end of a local search. Where p forbids some sizes it has as few such clusters as
/// it can find a way to. The result depends on the arguments alone.
Partition find_mode(const SiteMap& sites, const Model& model, const Parameters& parameters);

}  // namespace compclust

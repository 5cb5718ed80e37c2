#pragma once

#include "analysis/registration.hpp"
#include "model/priors.hpp"
#include "sampler/plan/geometry_planner.hpp"

namespace compclust {

/// Registers the types on a bounded sample of the displacements between them, within the offsets' prior.
/// Collective; the result is the same on every rank, and empty where the model has no offsets.
Registration find_first_offsets(const Communicator& world, const PointSlice& slice, const RunHeader& run,
                                const GeometryPlanner& planner);

}  // namespace compclust

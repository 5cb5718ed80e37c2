#pragma once

#include <string>

#include "sampler/run/run.hpp"

namespace compclust {

/// The radius, the use of the ranks and the expected memory, as lines for `fit --dry-run`.
/// Collective. It checks the options as a run would.
std::string forecast(const Communicator& world, const Observations& observations, const RunRequest& request);

}  // namespace compclust

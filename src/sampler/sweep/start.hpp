#pragma once

#include <string>
#include <vector>

#include "sampler/plan/first_parameters.hpp"
#include "sampler/sweep/team.hpp"

namespace compclust {

/// Gives every chain its first parameters and partitions, and returns notes for the user. Collective over all
/// ranks. Throws InputError when a fixed p allows no partition that can be found.
std::vector<std::string> start_chains(Team& team, const Model& model, const RunSettings& settings,
                                      const FirstParameters& first, const std::string& start_file);

}  // namespace compclust

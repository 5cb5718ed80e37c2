#pragma once

#include "input/input_options.hpp"
#include "input/points/account.hpp"
#include "input/points/draft.hpp"

// The three places that points come from.

namespace compclust {

/// Reads and cleans tables, on this rank alone.
Draft draft_from_tables(const InputOptions& options, Reading& reading);

/// Collective. Each rank reads an even share of an HDF5 pattern.
Draft draft_from_pattern_file(const Communicator& world, const InputOptions& options, Reading& reading);

/// Throws InputError unless z is a number and the errors are numbers of 0 or more, within the limits.
void check_measurements(const Draft& draft);

/// Checks points held in memory, on this rank alone.
Draft draft_from_memory(Pattern pattern);

}  // namespace compclust

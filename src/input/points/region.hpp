#pragma once

#include "input/input_options.hpp"
#include "input/points/draft.hpp"

namespace compclust {

/// Throws InputError for an option of the window or the density that no data could make right.
void check_region_options(const InputOptions& options);

/// Gives the draft its window and density, and drops or refuses the points outside.
void settle_region(Draft& draft, const InputOptions& options);

}  // namespace compclust

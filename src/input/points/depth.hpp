#pragma once

#include "input/input_options.hpp"
#include "input/points/draft.hpp"

// The third axis. Neither function changes a draft without z.

namespace compclust {

/// Drops or refuses the points outside --z-range, or outside the range that came with them.
void confine_depth(Draft& draft, const InputOptions& options);

/// Sets the range of z and the factor of g along it, once the points are final.
void settle_depth(Draft& draft, const InputOptions& options);

}  // namespace compclust

#pragma once

#include "input/input_options.hpp"
#include "input/points/draft.hpp"

namespace compclust {

/// Collective, once the window is set. The model takes all of it for searched, so empty space makes the
/// points look clustered. Warns of a given window that they barely fill, and of a few far points that stretch
/// their bounding box or lie at 0,0.
void warn_of_empty_space(Draft& draft, const InputOptions& options);

}  // namespace compclust

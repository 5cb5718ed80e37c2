#pragma once

#include <string>
#include <vector>

#include "input/input_options.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// The window, density, system, unit and notes of a pattern that is yet to be drawn.
PatternInfo read_simulated_region(const InputOptions& options);

/// Whether points in `options.crs` that give no unit are in km, as `simulate` writes them for a window in
/// degrees: they lie in that window if they are, and else do not. `sample` has some of them.
bool fit_window_only_in_km(const InputOptions& options, const std::vector<Location>& sample);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <vector>

#include "input/input_options.hpp"
#include "input/points/draft.hpp"

// Each of these drops some points with a note if `may_drop`, and else throws an InputError that names them.

namespace compclust {

void exclude_points_outside(Draft& draft, bool may_drop);

/// Those more than `margin` beyond the density raster, or where it is 0.
void exclude_points_off_raster(Draft& draft, double margin, bool may_drop);

/// `has_window` has a value for each group.
void exclude_groups_without_window(Draft& draft, const std::vector<std::uint8_t>& has_window,
                                   const InputOptions& options);

/// Those whose z is not from `low` to `high`.
void exclude_points_beyond(Draft& draft, double low, double high, bool may_drop);

}  // namespace compclust

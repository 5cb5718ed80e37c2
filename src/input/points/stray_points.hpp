#pragma once

#include "input/points/draft.hpp"

// Each of these drops some points with a note if `may_drop`, and else throws an InputError that names them.

namespace compclust {

void exclude_points_outside(Draft& draft, bool may_drop);

/// Those more than `margin` beyond the density raster, or where it is 0.
void exclude_points_off_raster(Draft& draft, double margin, bool may_drop);

}  // namespace compclust

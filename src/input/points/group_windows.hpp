#pragma once

#include "input/input_options.hpp"
#include "input/points/draft.hpp"
#include "input/table/geojson.hpp"

namespace compclust {

/// Whether the polygons name their groups. Throws InputError where there are several and none does, since
/// their union would pass for the window of each group.
bool is_by_group(const Outline& outline, const InputOptions& options);

/// Gives each group the polygons of the root's `outline` that name it, else the pattern's window if that
/// `is_given`, else its bounding box. The pattern's window then holds them all.
void set_group_windows(Draft& draft, const Outline& outline, bool is_given, const InputOptions& options);

}  // namespace compclust

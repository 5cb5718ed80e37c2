#pragma once

#include "input/input_options.hpp"
#include "input/points/records.hpp"

namespace compclust {

/// Brings the records of all files into one planar system and unit, which it gives. That is --crs if it is
/// projected, else the system of the first planar file, else an equal-area projection about the points.
/// Degrees and grid references become kilometres.
CoordinateSystem move_to_common_system(Records& records, const InputOptions& options);

}  // namespace compclust

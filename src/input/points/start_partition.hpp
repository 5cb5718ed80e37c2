#pragma once

#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"

namespace compclust {

/// Reads a table of `point,cluster`, as `export partition` writes it; any text may name a cluster. Gives for
/// each point the lowest point number, from 0, in its cluster. Throws InputError unless each point has one
/// row.
std::vector<PointNumber> read_start_partition(const std::string& file, PointNumber point_count);

}  // namespace compclust

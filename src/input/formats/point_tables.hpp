#pragma once

#include <vector>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// The tables of all files of points, in any format. A file gives several if --layer names several.
std::vector<Table> read_point_tables(const InputOptions& options, const HeaderTest& is_header);

}  // namespace compclust

#pragma once

#include <string>
#include <vector>

#include "input/points/columns.hpp"
#include "input/points/type_map.hpp"

namespace compclust {

/// Settles where each table's types come from: a column, the points' names, or the file's name. A note tells
/// what else they could have come from.
void choose_type_sources(std::vector<PointTable>& tables, const InputOptions& options, const TypeMap& map,
                         std::vector<std::string>& notes);

}  // namespace compclust

#pragma once

#include <vector>

#include "input/input_options.hpp"
#include "input/points/records.hpp"
#include "input/points/type_map.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// The rows of the wanted types, with positions as their files give them and types in alphabetical order.
Records records_of(std::vector<Table> tables, const TypeMap& map, const InputOptions& options);

}  // namespace compclust

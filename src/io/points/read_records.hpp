#pragma once

#include <vector>

#include "io/input_options.hpp"
#include "io/points/records.hpp"
#include "io/points/type_map.hpp"
#include "io/table/table.hpp"

namespace compclust {

/// The rows of the wanted types, with positions as their files give them and types in alphabetical order.
Records read_records(const InputOptions& options);

/// The same from tables that are already read.
Records records_of(std::vector<Table> tables, const TypeMap& map, const InputOptions& options);

}  // namespace compclust

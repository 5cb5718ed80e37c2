#pragma once

#include <string>
#include <vector>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// Leaves the rows that meet every condition of --where, with a note. Gives some values that the columns
/// had, as in `"Image" has "a" and "b"`. Throws InputError for a condition that is ill-formed or names no
/// column, and at a cell that cannot be compared.
std::string keep_wanted_rows(Table& table, const InputOptions& options, std::vector<std::string>& notes);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <vector>

#include "input/table/table.hpp"

namespace compclust {

/// In rising order, the rows whose x or y is a number that stands for "unknown", such as -9999 or 0,0, and
/// lies far from all other rows. In degrees, zeros are left alone, since the equator and Greenwich are
/// places.
std::vector<std::size_t> rows_with_placeholders(const Table& table, std::size_t x, std::size_t y,
                                                char decimal_mark, bool are_degrees);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "input/table/table.hpp"

namespace compclust {

/// The decimal mark, '.' or ',', of the numbers in some columns. "1,234" reads both ways, so the other
/// numbers decide, and then the delimiter. Throws InputError where that leaves it open and
/// `given`, the word after --decimal, is empty.
char decimal_mark_of(const Table& table, const std::vector<std::size_t>& columns, const std::string& given,
                     std::vector<std::string>& notes);

}  // namespace compclust

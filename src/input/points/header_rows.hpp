#pragma once

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// Takes out the rows under the header that hold further headings or units, with a note in the table. A unit
/// there becomes part of its column's heading.
void absorb_header_rows(Table& table, const ColumnOptions& options);

}  // namespace compclust

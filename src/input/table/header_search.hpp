#pragma once

#include <optional>
#include <string_view>

#include "input/table/row_splitter.hpp"

namespace compclust {

struct FoundHeader {
  Fields names;
  RowSplitter body;  ///< Stands after the header, and knows the delimiter.
};

std::optional<FoundHeader> find_header(std::string_view text, const HeaderTest& is_header);

/// The first of the widest rows near the top: what a message shows when no row is the header wanted.
Fields likeliest_header(std::string_view text);

/// The next row that is neither empty nor a comment. A line that starts with '#' is a row only if no space
/// follows and it has `width` fields, as "#N/A,3,a" has. Gives the row's line, or 0 at the end.
std::size_t next_row(RowSplitter& body, std::size_t width, Fields& fields, SplitFault& fault);

}  // namespace compclust

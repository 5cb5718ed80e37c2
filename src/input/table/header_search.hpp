#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "input/table/row_splitter.hpp"

namespace compclust {

struct FoundHeader {
  Fields names;
  RowSplitter body;              ///< Stands after the header, and knows the delimiter.
  std::vector<Fields> others{};  ///< Rows of headings above it.
};

/// Text from some line of a file on.
struct TextFrom {
  std::string_view text;
  std::size_t line = 1;
};

std::optional<FoundHeader> find_header(TextFrom top, const HeaderTest& is_header);

/// The first well-filled row of the table that most lines near the top belong to.
std::optional<FoundHeader> likeliest_header(TextFrom top);

/// For text without a header. Columns beyond the `names` have none. Gives nothing when the rows have fewer
/// fields than there are names.
std::optional<FoundHeader> supplied_header(TextFrom top, Fields names);

}  // namespace compclust

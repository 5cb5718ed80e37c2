#pragma once

#include <string_view>

#include "input/table/table.hpp"

namespace compclust {

/// The headings that rapidSTORM lists as XML in a comment on the first line; none for any other text.
Fields headings_in_xml_comment(std::string_view text);

}  // namespace compclust

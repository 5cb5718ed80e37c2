#pragma once

#include <string>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// Reads text in any encoding whose fields are separated by commas, semicolons, tabs, bars or spaces. The
/// delimiter is the one under which a line passes `is_header`. If none does, the likeliest line is the
/// header, so that the caller can look at the values or say which column it misses.
Table parse_delimited(std::string bytes, const std::string& source, const HeaderTest& is_header,
                      const FormatOptions& format = {});

}  // namespace compclust

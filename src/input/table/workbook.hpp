#pragma once

#include <string>
#include <string_view>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// The named sheet of an .xlsx workbook, or else the only visible one in which a row passes `is_header`.
/// A formula counts as the value that was saved with it.
Table parse_workbook(std::string_view bytes, const std::string& source, const HeaderTest& is_header,
                     const FormatOptions& format = {});

}  // namespace compclust

#pragma once

#include <string>
#include <vector>

#include "input/input_options.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// Reads delimited text, a workbook or GeoJSON points, told apart by their content. "-" is standard input.
/// If no row passes `is_header`, the table's header does not pass it either, and the caller says what is
/// missing.
Table read_table(const std::string& path, const HeaderTest& is_header, const FormatOptions& format = {});

/// The same from a file's unpacked content.
Table parse_table(std::string bytes, const std::string& source, const HeaderTest& is_header,
                  const FormatOptions& format = {});

/// A table that has these columns, as `table.cell(row, table.column("point"))` reads them. Throws InputError
/// when one is missing.
Table read_table_with(const std::string& path, const std::vector<std::string>& columns);

}  // namespace compclust

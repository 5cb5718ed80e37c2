#include "input/table/read_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "input/table/delimited.hpp"
#include "input/table/geojson.hpp"
#include "input/table/workbook.hpp"
#include "input/text/encoding.hpp"
#include "input/text/file_bytes.hpp"

namespace compclust {
namespace {

/// In any Unicode encoding, with or without a byte-order mark.
bool looks_like_json(std::string_view bytes) {
  constexpr std::string_view skipped("\xEF\xBB\xBF\xFE\xFF \t\r\n\0", 10);
  const std::size_t first = bytes.find_first_not_of(skipped);
  const std::size_t inner = first != std::string_view::npos && bytes[first] == '['
                                ? bytes.find_first_not_of(skipped, first + 1)
                                : first;
  return inner != std::string_view::npos && bytes[inner] == '{';
}

}  // namespace

Table parse_table(std::string bytes, const std::string& source, const HeaderTest& is_header,
                  const FormatOptions& format) {
  if (bytes.starts_with("PK\3\4")) return parse_workbook(bytes, source, is_header, format);
  if (!format.sheet.empty()) {
    throw InputError(
        fmt::format("{}: is not an .xlsx workbook, so it has no sheets; leave out --sheet", source));
  }
  if (looks_like_json(bytes)) {
    if (format.skip_rows > 0 || !format.column_names.empty()) {
      throw InputError(
          fmt::format("{}: is JSON, which has no header; leave out --skip-rows and --column-names", source));
    }
    return parse_geojson_points(decode_text(std::move(bytes), source, format.encoding).text, source);
  }
  return parse_delimited(std::move(bytes), source, is_header, format);
}

Table read_table(const std::string& path, const HeaderTest& is_header, const FormatOptions& format) {
  return parse_table(read_file_bytes(path), source_name(path), is_header, format);
}

Table read_table_with(const std::string& path, const std::vector<std::string>& columns) {
  Table table = read_table(path, [&](const Fields& row) {
    return std::ranges::none_of(columns,
                                [&](const std::string& name) { return columns_named(row, name).empty(); });
  });
  for (const std::string& name : columns) static_cast<void>(table.column(name));
  if (!table.fault.empty()) throw InputError(table.fault);
  return table;
}

}  // namespace compclust

#include "input/formats/point_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "compclust/error.hpp"
#include "input/formats/file_kind.hpp"
#include "input/formats/fits_tables.hpp"
#include "input/formats/vector_file.hpp"
#include "input/table/read_table.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

std::vector<Table> tables_in_file(const std::string& path, const FormatOptions& format,
                                  const HeaderTest& is_header, LayerChoice& layers) {
  const FileKind kind = kind_of_file(path);
  if (kind != FileKind::other &&
      !(format.sheet.empty() && format.skip_rows == 0 && format.column_names.empty())) {
    throw InputError(fmt::format(
        "{}: is {}, so leave out --sheet, --skip-rows and --column-names; --layer picks a part of it", path,
        described(kind)));
  }
  if (has_layers(kind)) return read_vector_points(path, kind, layers, format.encoding);
  if (kind == FileKind::tiff) {
    throw InputError(
        fmt::format("{}: is a TIFF image, not a table of points; give it as --window or --density", path));
  }
  const std::string source = source_name(path);
  std::string bytes = read_file_bytes(path);
  refuse_streamed(bytes, source);
  if (kind_of_bytes(bytes) == FileKind::fits)
    return parse_fits_tables(std::move(bytes), source, is_header, layers);
  std::vector<Table> tables;
  tables.push_back(parse_table(std::move(bytes), source, is_header, format));
  return tables;
}

}  // namespace

std::vector<Table> read_point_tables(const InputOptions& options, const HeaderTest& is_header) {
  LayerChoice layers("--layer", options.layers.points.empty() ? Fields() : split_list(options.layers.points));
  std::vector<Table> tables;
  for (const std::string& path : options.files)
    std::ranges::move(tables_in_file(path, options.format, is_header, layers), std::back_inserter(tables));
  layers.require_all_found();
  return tables;
}

}  // namespace compclust

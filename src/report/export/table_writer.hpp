#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <ostream>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "input/formats/geopackage_layer.hpp"
#include "input/geo/crs.hpp"

namespace compclust {

using Cell = std::variant<std::uint64_t, double, std::string_view>;

/// A table in some format, written row by row. Numbers are lossless, and text stays text.
class TableWriter {
 public:
  virtual ~TableWriter() = default;

  virtual void begin(const std::vector<std::string>& columns) = 0;
  /// `shape` is where the row lies on a map: one location, or a line through several.
  virtual void row(std::span<const Cell> cells, std::span<const Location> shape) = 0;
  virtual void end() {}
};

/// RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::unique_ptr<TableWriter> csv_writer(std::ostream& out);

/// RFC 7946, in longitude and latitude; or in the pattern's own coordinates when it has no CRS.
std::unique_ptr<TableWriter> geojson_writer(std::ostream& out, const Whereabouts& pattern);

/// A layer in the pattern's CRS, and in the unit that the CRS has. The file is written by end().
std::unique_ptr<TableWriter> geopackage_writer(const std::filesystem::path& path, const std::string& layer,
                                               GeoPackageLayer::Shapes shapes,
                                               const CoordinateSystem& system);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "input/geo/crs.hpp"
#include "spatial/measurement.hpp"

namespace compclust {

/// A row of a table that gives a point.
struct Record {
  Point point;
  std::uint32_t file = 0;
  std::uint32_t line = 0;
  std::uint32_t mark = 0;  ///< Equal, and not 0, for records that are marked as one settlement.
  bool is_imprecise = false;
  std::string name;
};

struct RecordFile {
  std::string source;
  std::string line_prefix;
  std::string account;      ///< Its format and columns, as lines of text.
  CoordinateSystem system;  ///< As read.
  bool is_degrees = false;
  bool is_grid_references = false;
  bool is_unit_assumed = false;  ///< Nothing gives one but --crs.
  std::string z_heading;         ///< Empty when the column is not read; likewise the next two.
  std::string error_heading;
  std::string z_error_heading;
};

/// The rows of all files, in the order given.
struct Records {
  std::vector<Record> rows;
  /// These two have a value for each row, or none. They stand apart, since most tables have neither.
  std::vector<Measurement> measurements;
  std::vector<std::string> ids;
  std::vector<RecordFile> files;
  std::vector<std::string> types;
  std::vector<std::string> groups;
  std::string z_unit;  ///< Empty when no heading gives one.
  bool has_names = false;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  /// "sites.csv:14".
  [[nodiscard]] std::string where(const Record& record) const {
    return files[record.file].line_prefix + std::to_string(record.line);
  }
};

}  // namespace compclust

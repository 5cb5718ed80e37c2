#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "input/geo/crs.hpp"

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
};

/// The rows of all files, in the order given.
struct Records {
  std::vector<Record> rows;
  std::vector<RecordFile> files;
  std::vector<std::string> types;
  bool has_names = false;
  std::vector<std::string> notes;

  /// "sites.csv:14".
  [[nodiscard]] std::string where(const Record& record) const {
    return files[record.file].line_prefix + std::to_string(record.line);
  }
};

}  // namespace compclust

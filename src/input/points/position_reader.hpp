#pragma once

#include <optional>
#include <vector>

#include "input/input_options.hpp"
#include "input/points/columns.hpp"
#include "input/points/records.hpp"

namespace compclust {

/// Reads the positions of one table and their errors. The table must outlive it. What it assumes goes into
/// the notes and warnings of `messages`.
class PositionReader {
 public:
  PositionReader(const Table& table, const Columns& columns, const InputOptions& options, Records& messages);

  /// The file's coordinate system, as far as it is known.
  [[nodiscard]] const RecordFile& file() const { return file_; }

  /// Fills in the record's position, or gives the column where it is missing. Throws InputError for a bad
  /// one.
  [[nodiscard]] std::optional<std::size_t> read(std::size_t row, Record& record) const;
  /// The same for z and the errors, as far as their columns are named.
  [[nodiscard]] std::optional<std::size_t> read(std::size_t row, Measurement& measurement) const;

  /// Whether the row's position counts as missing because it is a number such as -9999, far from all others.
  [[nodiscard]] bool has_placeholder(std::size_t row) const;

 private:
  void settle_grid(Records& messages);
  void settle_system(const InputOptions& options);
  [[nodiscard]] std::string unit_of_columns(const std::string& given) const;
  [[nodiscard]] bool values_could_be_degrees() const;
  [[nodiscard]] double to_unit_of_file(std::size_t row) const;
  [[nodiscard]] double coordinate(std::size_t row, std::size_t column, std::optional<std::size_t> end,
                                  bool is_y) const;
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
  [[nodiscard]] double degrees(std::size_t row, std::size_t column, bool is_latitude) const;
  [[noreturn]] void refuse(std::size_t row, std::size_t column, std::string_view problem) const;

  const Table& table_;
  Columns columns_;
  RecordFile file_;
  char decimal_mark_ = '.';
  std::vector<std::size_t> placeholder_rows_;
  std::optional<std::size_t> first_with_unit_;     ///< A row.
  std::optional<Transformation> from_other_grid_;  ///< Where there are British and Irish references.
};

}  // namespace compclust

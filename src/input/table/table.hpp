#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace compclust {

using Fields = std::vector<std::string>;

/// Says whether a row names the columns that are wanted. That tells the header from titles above it.
/// With no test, the header is the first row that has two filled fields.
using HeaderTest = std::function<bool(const Fields&)>;

/// Cells of trimmed text under a header, whatever kind of file they came from.
class Table {
 public:
  std::string source;  ///< The file, as messages call it.
  std::string format;  ///< As in "comma-separated, UTF-8".
  Fields header;
  std::vector<Fields> other_headers;  ///< Further rows of headings, by which columns can be named too.
  char delimiter = 0;                 ///< 0 unless the file is delimited text.
  std::string crs;                    ///< Where the file declares one.
  bool is_features = false;        ///< From GeoJSON: lines count features, and two coordinates lead each row.
  std::vector<std::string> notes;  ///< What was assumed in reading it.
  /// Unlike GeoJSON, the format does not imply degrees where it names no system.
  bool is_planar_by_default = false;
  bool is_astronomical = false;  ///< Its angles are on the sky, and come before other positions.
  /// Why the rows under a header that was only guessed could not all be read. It counts if they are used.
  std::string fault;

  /// A row may be shorter than the header; the rest of its cells are empty. A ditto mark stands for the cell
  /// above. `are_numbers` marks the cells that the file stores as numbers and not as text.
  void add_row(const Fields& fields, std::size_t line, const std::vector<bool>& are_numbers = {});
  void keep_rows(const std::function<bool(std::size_t row)>& is_kept);
  /// `numbers_of` gives a row's new cells.
  void add_number_columns(const Fields& headings, const std::function<Fields(std::size_t row)>& numbers_of);

  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t bytes() const { return text_.size() + starts_.size() * sizeof(std::uint32_t); }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
  /// Such a cell has a decimal point, whatever mark the file's text has.
  [[nodiscard]] bool stores_number(std::size_t row, std::size_t column) const;
  [[nodiscard]] std::optional<double> number(std::size_t row, std::size_t column, char decimal_mark) const;
  [[nodiscard]] std::size_t ditto_marks() const { return ditto_marks_; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return rows_[row].line; }
  /// What stands before a line's number in a message.
  [[nodiscard]] std::string line_prefix() const { return source + (is_features ? ": feature " : ":"); }
  /// "sites.csv:14".
  [[nodiscard]] std::string where(std::size_t row) const { return line_prefix() + std::to_string(line(row)); }

  /// Those that `name` fits best in the header, or else in another row of headings.
  [[nodiscard]] std::vector<std::size_t> columns(std::string_view name) const;
  /// The column with this name, in any case and with or without its unit. Throws if there is none, or two.
  [[nodiscard]] std::size_t column(std::string_view name) const;
  [[nodiscard]] Fields headings(const std::vector<std::size_t>& columns) const;

 private:
  struct Row {
    std::uint32_t first_cell;
    std::uint32_t cells;
    std::uint32_t line;
  };

  std::string text_;                      ///< All cells, end to end.
  std::vector<std::uint32_t> starts_{0};  ///< Of each cell in text_, and the end of the last.
  std::vector<bool> are_numbers_;         ///< By cell; it ends with the last row that has one.
  std::vector<Row> rows_;
  std::size_t ditto_marks_ = 0;
};

/// A heading without case, spaces, punctuation or unit: "Grid Ref." is "gridref", and "X (nm)" is "x".
struct Heading {
  std::string key;
  std::string unit;  ///< Empty unless it is a known unit.
};

Heading parse_heading(std::string_view text);

/// The fields that are not blank.
std::size_t filled_fields(const Fields& row);

/// The columns that `name` fits best: exactly, else but for case, else by Heading::key.
std::vector<std::size_t> columns_named(const Fields& header, std::string_view name);

}  // namespace compclust

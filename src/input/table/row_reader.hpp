#pragma once

#include <cstddef>
#include <string_view>

#include "input/table/row_splitter.hpp"

namespace compclust {

/// The rows under a header of `width` fields. Knowing the width, it can tell a stray quote from a quoted
/// field, and a comma within brackets from a delimiter.
class RowReader {
 public:
  RowReader(const RowSplitter& body, std::size_t width) : body_(body), width_(width) {}

  /// The next row that is neither empty nor a comment. A line that starts with '#' is a row only if no space
  /// follows and it has all its fields, as "#N/A,3,a" has. Gives the row's line, or 0 at the end.
  std::size_t next(Fields& fields);

  /// Of the last row. After one there are no more rows.
  [[nodiscard]] SplitFault fault() const { return fault_; }
  [[nodiscard]] const Fields& lines_with_stray_quotes() const { return stray_lines_; }

 private:
  [[nodiscard]] bool is_comment(std::string_view line) const;
  [[nodiscard]] Fields split_alone(std::string_view line, bool ignores_quotes) const;
  [[nodiscard]] bool swallows_rows(std::string_view row, std::size_t fields) const;
  void mend_stray_quotes(RowSplitter start, Fields& fields);

  RowSplitter body_;
  std::size_t width_;
  SplitFault fault_ = SplitFault::none;
  Fields stray_lines_;
  bool has_loose_quotes_ = false;  ///< A row so far had a stray quote or a ditto mark.
};

}  // namespace compclust

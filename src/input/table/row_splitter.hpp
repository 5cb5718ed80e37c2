#pragma once

#include <cstddef>
#include <string_view>

#include "input/table/table.hpp"

namespace compclust {

enum class SplitFault { none, open_quote, long_row, many_columns, swallowed_rows };

enum class Quoting {
  strict,
  lenient,  ///< A quote that stands alone or is not closed is text.
  none,     ///< Every delimiter ends a field.
};

/// Cuts delimited text into rows of fields, by RFC 4180 and its common dialects. The delimiter ' ' stands for
/// any run of spaces and tabs. A copy goes on from the same place by itself.
class RowSplitter {
 public:
  RowSplitter(std::string_view text, char delimiter, std::size_t line = 1, Quoting quoting = Quoting::strict)
      : rest_(text), delimiter_(delimiter), line_(line), quoting_(quoting) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// Where the next row starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The next line as it stands, without its end.
  [[nodiscard]] std::string_view peek_line() const { return rest_.substr(0, rest_.find('\n')); }
  void skip_line();

  /// After a fault the splitter is done.
  [[nodiscard]] SplitFault split_row(Fields& fields);

 private:
  SplitFault split_fields(Fields& fields);
  SplitFault take_field(std::string& field);
  [[nodiscard]] std::size_t closing_quote(bool backslash_escapes) const;
  [[nodiscard]] bool opens_quoted_field() const;
  [[nodiscard]] bool is_padding(char letter) const;
  [[nodiscard]] bool ends_field(char letter) const;
  void skip_padding();

  std::string_view rest_;
  char delimiter_;
  std::size_t line_;
  Quoting quoting_;
};

/// The trimmed items of an option such as `a,"b,c"`; the whole text where its quotes do not pair up.
Fields split_list(const std::string& text);

}  // namespace compclust

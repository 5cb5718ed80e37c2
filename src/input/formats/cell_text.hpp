#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

// A Table holds text, which the values of binary formats become here.

namespace compclust {

/// The shortest text that reads back as the same double, or float. Empty for NaN.
[[nodiscard]] std::string number_cell(double value, bool is_float = false);

/// Makes UTF-8 of text that should be that already, but in old files often is not.
class CellDecoder {
 public:
  CellDecoder(std::string source, std::string encoding)
      : source_(std::move(source)), encoding_(std::move(encoding)) {}

  [[nodiscard]] std::string operator()(std::string_view bytes);
  /// If an encoding had to be guessed.
  void add_note(std::vector<std::string>& notes) const;

 private:
  std::string source_;
  std::string encoding_;
  std::string guess_;
};

}  // namespace compclust

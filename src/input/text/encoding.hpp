#pragma once

#include <string>

namespace compclust {

struct DecodedText {
  std::string text;      ///< UTF-8 with no byte-order mark and with "\n" for every line end.
  std::string encoding;  ///< What it was.
  bool guessed = false;  ///< It was not Unicode, and no encoding was named.
};

/// Decodes by the byte-order mark, else as UTF-8 if it is that, else as `encoding` or Windows-1252.
/// Refuses what is not text.
DecodedText decode_text(std::string bytes, const std::string& source, const std::string& encoding = "");

}  // namespace compclust

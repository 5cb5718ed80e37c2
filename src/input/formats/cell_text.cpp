#include "input/formats/cell_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "input/text/encoding.hpp"

namespace compclust {

std::string number_cell(double value, bool is_float) {
  if (std::isnan(value)) return "";
  return is_float ? fmt::to_string(static_cast<float>(value)) : fmt::to_string(value);
}

std::string CellDecoder::operator()(std::string_view bytes) {
  std::string text(bytes);
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  if (std::ranges::all_of(text, [](unsigned char letter) { return letter < 0x80; })) return text;
  // The space keeps the first letters from passing for a byte-order mark.
  const DecodedText decoded = decode_text(" " + text, source_, encoding_);
  if (decoded.guessed) guess_ = decoded.encoding;
  return decoded.text.substr(1);
}

void CellDecoder::add_note(std::vector<std::string>& notes) const {
  if (guess_.empty()) return;
  notes.push_back(fmt::format(
      "{} has text that is not Unicode, which was read as {}; --encoding names another.", source_, guess_));
}

}  // namespace compclust

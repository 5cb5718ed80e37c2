#include "input/text/strings.hpp"

#include <boost/locale/utf.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <locale>
#include <optional>
#include <stdexcept>

namespace compclust {
namespace {

using Utf8 = boost::locale::utf::utf_traits<char>;

/// No-break, thin, narrow no-break, zero-width and ideographic spaces, and a stray byte-order mark.
constexpr std::array<std::string_view, 6> wide_spaces{"\u00A0", "\u2009", "\u202F",
                                                      "\u200B", "\u3000", "\uFEFF"};

bool is_ascii_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
bool is_ascii(char letter) { return static_cast<unsigned char>(letter) < 0x80; }

std::size_t trailing_space(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.back())) return is_ascii_space(text.back()) ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (text.ends_with(space)) return space.size();
  }
  return 0;
}

/// Unicode's letter classes whatever the user's locale; ASCII's where the system has none.
const std::ctype<wchar_t>& letter_classes() {
  static const std::locale unicode = [] {
    for (const char* name : {"C.UTF-8", "en_US.UTF-8"}) {
      try {
        return std::locale(name);
      } catch (const std::runtime_error&) {
        continue;
      }
    }
    return std::locale::classic();
  }();
  return std::use_facet<std::ctype<wchar_t>>(unicode);
}

/// The single letter for a lower-case one and a combining accent, which macOS writes apart; else 0.
wchar_t composed(wchar_t letter, wchar_t accent) {
  // After each accent come pairs of a letter and its accented form.
  constexpr std::array<std::wstring_view, 13> forms{L"\u0300aàeèiìoòuù",
                                                    L"\u0301aácćeéiílĺnńoórŕsśuúyýzźαάεέηήιίοόυύωώ",
                                                    L"\u0302aâeêiîoôuûwŵyŷ",
                                                    L"\u0303aãiĩnñoõuũ",
                                                    L"\u0304aāeēiīoōuū",
                                                    L"\u0306aăgğuŭийуў",
                                                    L"\u0307cċeėgġzż",
                                                    L"\u0308aäeëiïoöuüyÿеёії",
                                                    L"\u030Aaåuů",
                                                    L"\u030Boőuű",
                                                    L"\u030Ccčdďeělľnňrřsštťzž",
                                                    L"\u0327cçgģkķlļnņsştţ",
                                                    L"\u0328aąeęiįuų"};
  for (const std::wstring_view form : forms) {
    for (std::size_t at = 1; form[0] == accent && at < form.size(); at += 2) {
      if (form[at] == letter) return form[at + 1];
    }
  }
  return 0;
}

template <class Visit>
void for_each_lower_case(std::string_view text, Visit visit) {
  const std::ctype<wchar_t>& classes = letter_classes();
  std::optional<wchar_t> held;
  for (const char* at = text.begin(); at != text.end();) {
    auto letter = Utf8::decode(at, text.end());
    // East Asian keyboards type ASCII's letters, digits and signs in full width.
    if (letter >= U'！' && letter <= U'～') letter -= U'！' - U'!';
    const bool valid = boost::locale::utf::is_valid_codepoint(letter);
    const wchar_t lower = valid ? classes.tolower(static_cast<wchar_t>(letter)) : L'\uFFFD';
    const wchar_t joined = held && lower >= 0x300 ? composed(*held, lower) : 0;
    if (held && joined == 0) visit(*held);
    held = joined == 0 ? lower : joined;
  }
  if (held) visit(*held);
}

}  // namespace

std::size_t leading_space(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return is_ascii_space(text.front()) ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (text.starts_with(space)) return space.size();
  }
  return 0;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t bytes = leading_space(text)) text.remove_prefix(bytes);
  while (const std::size_t bytes = trailing_space(text)) text.remove_suffix(bytes);
  return text;
}

std::string without_spaces(std::string_view text) {
  std::string kept;
  while (!text.empty()) {
    const std::size_t space = leading_space(text);
    if (space == 0) kept += text.front();
    text.remove_prefix(std::max<std::size_t>(space, 1));
  }
  return kept;
}

std::string folded(std::string_view text) {
  std::string lower;
  for_each_lower_case(trimmed(text),
                      [&](wchar_t letter) { Utf8::encode(letter, std::back_inserter(lower)); });
  return lower;
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  for_each_lower_case(text, [&](wchar_t letter) {
    const bool is_accent = letter >= 0x300 && letter < 0x370;
    const bool belongs = is_accent || letter_classes().is(std::ctype_base::alnum, letter);
    if (belongs && !in_word) words.emplace_back();
    if (belongs) Utf8::encode(letter, std::back_inserter(words.back()));
    in_word = belongs;
  });
  return words;
}

bool is_among(std::string_view list, std::string_view word) {
  return !word.empty() && list.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = "\"";
  for (const char letter : text) {
    if (shown.size() > longest && Utf8::is_lead(letter)) return shown + "...\"";
    if (letter == '\n') {
      shown += "\\n";
    } else if (static_cast<unsigned char>(letter) < ' ' || letter == 0x7F) {
      shown += fmt::format("\\x{:02X}", static_cast<int>(letter));
    } else {
      shown += letter;
    }
  }
  return shown + '"';
}

std::string listed(const std::vector<std::string>& items, std::size_t most, std::size_t total) {
  total = std::max(total, items.size());
  const std::size_t shown = std::min(most, items.size());
  std::string text;
  for (std::size_t at = 0; at < shown; ++at) {
    if (at > 0) text += at + 1 == total ? " and " : ", ";
    text += items[at];
  }
  return shown < total ? fmt::format("{} and {} more", text, total - shown) : text;
}

std::string listed_in_quotes(const std::vector<std::string>& items, std::size_t most) {
  std::vector<std::string> shown;
  for (std::size_t at = 0; at < std::min(most, items.size()); ++at) shown.push_back(in_quotes(items[at]));
  return listed(shown, most, items.size());
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace compclust

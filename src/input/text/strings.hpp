#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// All text here is UTF-8.

namespace compclust {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_ascii_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }

constexpr bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != text.npos; }

/// The bytes of the space that `text` starts with, no-break and zero-width ones included; 0 if there is none.
std::size_t leading_space(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string without_spaces(std::string_view text);

/// Trimmed and in lower case: equal for texts that differ only in case, outer spaces, the width of
/// letters, or whether common accents are written apart.
std::string folded(std::string_view text);

/// The runs of letters and digits, in lower case.
std::vector<std::string> words_of(std::string_view text);

/// Whether `word` is in a list that has a space before and after each of its words.
bool is_among(std::string_view list, std::string_view word);

/// For a message: in quotes, on one line, and cut short if long.
std::string in_quotes(std::string_view text);

/// "a, b and c", or with many items "a, b and 7 more". `total` counts items that the caller left out too.
std::string listed(const std::vector<std::string>& items, std::size_t most = 8, std::size_t total = 0);
std::string listed_in_quotes(const std::vector<std::string>& items, std::size_t most = 20);

/// "1 row", "2 rows".
std::string count_of(std::size_t count, std::string_view noun);

}  // namespace compclust

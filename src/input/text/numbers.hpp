#pragma once

#include <optional>
#include <string_view>

namespace compclust {

/// A finite number as C writes it, in any locale.
std::optional<double> parse_plain_number(std::string_view text);

/// A finite number as people write it, with this decimal mark ('.' or ','). The other mark, spaces and
/// apostrophes may separate groups of three digits.
std::optional<double> parse_number(std::string_view text, char decimal_mark);

/// Degrees, as a decimal or with minutes and seconds, and signed or with one of `hemispheres` ("NS", "EW").
std::optional<double> parse_degrees(std::string_view text, std::string_view hemispheres);

/// Empty, or a word that programs write for a missing value: NA, #N/A, NaN, null and the like.
bool is_missing(std::string_view text);

}  // namespace compclust

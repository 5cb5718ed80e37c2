#include "input/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "input/text/strings.hpp"

namespace compclust {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// Whether there was a minus, as typed or as typeset.
bool take_sign(std::string_view& text) {
  if (take_prefix(text, "+")) return false;
  return take_prefix(text, "-") || take_prefix(text, "\u2212") || take_prefix(text, "\u2013");
}

std::string_view take_any_of(std::string_view& text, std::string_view letters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(letters));
  text.remove_prefix(taken.size());
  return taken;
}

bool take_group_mark(std::string_view& text, char decimal_mark) {
  if (const std::size_t space = leading_space(text)) return take_prefix(text, text.substr(0, space));
  return take_prefix(text, decimal_mark == '.' ? "," : ".") || take_prefix(text, "'") ||
         take_prefix(text, "\u2019");
}

/// Takes the hemisphere's letter from either end, and gives its place in `hemispheres`.
std::size_t take_hemisphere(std::string_view& text, std::string_view hemispheres) {
  if (text.empty()) return std::string_view::npos;
  std::size_t place = hemispheres.find(text.back());
  if (place != std::string_view::npos) {
    text.remove_suffix(1);
  } else if (place = hemispheres.find(text.front()); place != std::string_view::npos) {
    text.remove_prefix(1);
  }
  text = trimmed(text);
  return place;
}

void skip_angle_marks(std::string_view& text) {
  constexpr std::array<std::string_view, 10> marks{"°", "º", "'", "\"", "′", "″", "’", "”", ":", " "};
  while (std::ranges::any_of(marks, [&](std::string_view mark) { return take_prefix(text, mark); })) {
  }
}

}  // namespace

std::optional<double> parse_plain_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value);
  if (read.ec != std::errc{} || read.ptr != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  constexpr std::string_view digits = "0123456789";
  if (decimal_mark == '.') {
    if (const auto plain = parse_plain_number(text)) return plain;
  }
  text = trimmed(text);
  std::string plain = take_sign(text) ? "-" : "";
  const std::string_view first_group = take_any_of(text, digits);
  plain += first_group;
  const bool may_group = !first_group.empty() && first_group.size() <= 3 && first_group.front() != '0';
  while (may_group && take_group_mark(text, decimal_mark)) {
    const std::string_view group = take_any_of(text, digits);
    if (group.size() != 3) return {};
    plain += group;
  }
  if (take_prefix(text, {&decimal_mark, 1})) (plain += '.') += take_any_of(text, digits);
  if (!text.empty() && text.front() != 'e' && text.front() != 'E') return {};
  return parse_plain_number(plain += text);
}

std::optional<double> parse_degrees(std::string_view text, std::string_view hemispheres) {
  if (const auto plain = parse_plain_number(text)) return plain;
  text = trimmed(text);
  const std::size_t hemisphere = take_hemisphere(text, hemispheres);
  const bool negative = take_sign(text);
  if (negative && hemisphere != std::string_view::npos) return {};
  double degrees = 0;
  for (const double parts_in_a_degree : {1.0, 60.0, 3600.0}) {
    std::string part(take_any_of(text, "0123456789.,"));
    std::ranges::replace(part, ',', '.');
    const auto value = parse_plain_number(part);
    if (!value || (parts_in_a_degree > 1 && *value >= 60)) return {};
    degrees += *value / parts_in_a_degree;
    skip_angle_marks(text);
    if (text.empty()) return negative || hemisphere == 1 ? -degrees : degrees;
    if (part.find('.') != std::string::npos) break;
  }
  return {};
}

bool is_missing(std::string_view text) {
  constexpr std::array<std::string_view, 24> markers{
      "NA",     "N/A",     "n/a",     "#N/A",  "#NV",    "<NA>",  "NaN",    "nan",
      "NAN",    "NULL",    "null",    "\\N",   "-nan",   "?",     ".",      "—",
      "#NULL!", "#VALUE!", "#DIV/0!", "#REF!", "#NAME?", "#NUM!", "#WERT!", "n.a."};
  text = trimmed(text);
  return text.empty() || std::ranges::find(markers, text) != markers.end();
}

}  // namespace compclust

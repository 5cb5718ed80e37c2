#include "report/findings/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace compclust {
namespace {

int decimals_for(double value, int digits) {
  return value == 0 ? 0 : std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))));
}

std::string with_decimals(double value, int decimals) {
  if (std::isnan(value)) return "undefined";
  if (std::isinf(value)) return "infinite";
  if (decimals > 7 || std::abs(value) >= 1e15) return fmt::format("{:.3g}", value);
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
  const std::size_t first_digit = text.starts_with('-') ? 1 : 0;
  for (std::size_t end = std::min(text.find('.'), text.size()); end > first_digit + 3; end -= 3) {
    text.insert(end - 3, 1, ',');
  }
  return text;
}

}  // namespace

std::string whole(double value) { return with_decimals(value, 0); }

std::string counted(double count, std::string_view noun) {
  const std::string number = whole(count);
  return fmt::format("{} {}{}", number, noun, number == "1" ? "" : "s");
}

std::string to_digits(double value, int digits) {
  return with_decimals(value, std::isfinite(value) ? decimals_for(value, digits) : 0);
}

std::string rounded(double value, int digits) {
  std::string text = to_digits(value, digits);
  if (text.find('.') != std::string::npos && text.find('e') == std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
  }
  return text;
}

std::string percent(double share) {
  if (share > 0 && share < 1e-6) return "under 0.0001 %";
  if (share < 1 && share >= 0.995) return "over 99 %";
  return rounded(100 * share, share < 0.01 ? 1 : 2) + " %";
}

std::string with_unit(const std::string& number, std::string_view unit) {
  return unit.empty() ? number : fmt::format("{} {}", number, unit);
}

RoundedEstimate rounded(const ParameterSummary& summary, double scale) {
  const double width = scale * (summary.hpd_high - summary.hpd_low);
  const auto text = [&](double value) {
    return width > 0 ? with_decimals(scale * value, decimals_for(width, 2)) : rounded(scale * value, 4);
  };
  return {text(summary.mean), text(summary.hpd_low), text(summary.hpd_high)};
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool ends_c1_control = byte >= 0x80 && byte < 0xA0 && shown.ends_with('\xC2');
    if (ends_c1_control) shown.pop_back();
    shown += ends_c1_control || byte < ' ' || byte == 0x7F ? ' ' : letter;
  }
  return shown;
}

}  // namespace compclust

#include "input/text/duration.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <optional>

#include "compclust/error.hpp"

namespace compclust {
namespace {

/// All of `text`, as a number that is not negative.
template <class Number>
std::optional<double> duration_field(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value) ||
      text.front() == '-')
    return {};
  return value;
}

std::optional<double> clock_seconds(std::string_view text) {
  const std::size_t dash = text.find('-');
  const auto days = dash == std::string_view::npos ? 0.0 : duration_field<unsigned>(text.substr(0, dash));
  text.remove_prefix(dash + 1);
  const std::size_t first = text.find(':');
  const std::size_t last = text.rfind(':');
  if (first == last) return {};
  const auto hours = duration_field<unsigned>(text.substr(0, first));
  const auto minutes = duration_field<unsigned>(text.substr(first + 1, last - first - 1));
  const auto seconds = duration_field<double>(text.substr(last + 1));
  if (!days || !hours || !minutes || !seconds || *minutes >= 60 || *seconds >= 60) return {};
  return ((*days * 24 + *hours) * 60 + *minutes) * 60 + *seconds;
}

}  // namespace

double parse_duration(std::string_view text) {
  if (const auto seconds = duration_field<double>(text)) return *seconds;
  if (const auto seconds = clock_seconds(text)) return *seconds;
  throw InputError(
      fmt::format(R"("{}" is not a time; give seconds or [D-]HH:MM:SS, as in "90" or "1-12:00:00")", text));
}

}  // namespace compclust

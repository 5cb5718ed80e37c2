#include "input/geo/sky.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>

#include "input/text/numbers.hpp"

namespace compclust {
namespace {

constexpr std::string_view sky_sphere =
    std::string_view(sky_crs).substr(std::string_view(sky_crs).find("+R="));

bool names_sky_axis(std::string_view key, std::initializer_list<std::string_view> stems) {
  for (const std::string_view prefix : {"coord", "obj", "target", "src"}) {
    if (key.starts_with(prefix)) key.remove_prefix(prefix.size());
  }
  return std::ranges::any_of(stems, [&](std::string_view stem) {
    const std::initializer_list<std::string_view> frames{"",    "j2000", "2000",     "icrs",    "deg",
                                                         "sky", "mean",  "j2000deg", "winj2000"};
    // "alpha" and "delta" alone are anything.
    const bool is_greek = stem == "alpha" || stem == "delta";
    return key.starts_with(stem) && std::ranges::count(frames, key.substr(stem.size())) > 0 &&
           !(is_greek && key.find("2000") == std::string_view::npos && !key.ends_with("sky"));
  });
}

std::optional<double> parse_sexagesimal(std::string_view text, std::string_view marks) {
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [&](char letter) { return marks.find(letter) != std::string_view::npos; }, ' ');
  return parse_degrees(spaced, "");
}

}  // namespace

bool is_sky(std::string_view crs) { return crs.find(sky_sphere) != std::string_view::npos; }

std::string sky_projection_about(std::span<const Location> directions) {
  constexpr double radians = std::numbers::pi / 180;
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Location at : directions) {
    x += std::cos(at.y * radians) * std::cos(at.x * radians);
    y += std::cos(at.y * radians) * std::sin(at.x * radians);
    z += std::sin(at.y * radians);
  }
  const auto rounded = [](double angle) { return std::round(100 * angle / radians) / 100 + 0.0; };
  const double ascension = rounded(std::atan2(y, x));
  return fmt::format("+proj=laea +lat_0={:g} +lon_0={:g} {}", rounded(std::atan2(z, std::hypot(x, y))),
                     ascension < 0 ? ascension + 360 : ascension, sky_sphere);
}

bool is_right_ascension(std::string_view key) {
  return names_sky_axis(key, {"ra", "rightascension", "alpha"});
}

bool is_declination(std::string_view key) {
  return names_sky_axis(key, {"dec", "de", "decl", "declination", "delta"});
}

std::optional<double> parse_right_ascension(std::string_view text) {
  if (const auto plain = parse_number(text, text.find('.') == std::string_view::npos ? ',' : '.');
      plain && text.find(' ') == std::string_view::npos)
    return plain;
  if (text.find("°") != std::string_view::npos || text.find('d') != std::string_view::npos)
    return parse_declination(text);
  const std::optional<double> hours = parse_sexagesimal(text, "hms:");
  if (!hours || *hours < 0 || *hours > 24) return {};
  return *hours * 15;
}

std::optional<double> parse_declination(std::string_view text) { return parse_sexagesimal(text, "dms:"); }

}  // namespace compclust

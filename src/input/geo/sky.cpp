#include "input/geo/sky.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "compclust/error.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr std::string_view sky_sphere =
    std::string_view(sky_crs).substr(std::string_view(sky_crs).find("+R="));
constexpr double sky_degree = std::numbers::pi / 180;

/// An equal-area projection stretches by 1 / cos(c / 2) at the angle c from its centre.
void check_field_width(std::span<const Location> directions, Location centre,
                       std::vector<std::string>& warnings) {
  constexpr double tolerated = 0.02;
  constexpr double useless = 0.25;
  double least_cosine = 1;
  for (const Location at : directions) {
    least_cosine = std::min(least_cosine, std::sin(at.y * sky_degree) * std::sin(centre.y * sky_degree) +
                                              std::cos(at.y * sky_degree) * std::cos(centre.y * sky_degree) *
                                                  std::cos((at.x - centre.x) * sky_degree));
  }
  const double radius = std::acos(std::max(least_cosine, -1.0));
  const double stretch = 1 / std::cos(radius / 2) - 1;
  if (stretch < tolerated) return;
  const std::string problem = fmt::format(
      "field reaches {:.0f} degrees from its centre (RA {:g}, Dec {:g}), where a flat map distorts distances "
      "by {}",
      radius / sky_degree, centre.x, centre.y,
      stretch < 1 ? fmt::format("{:.0f} %", 100 * stretch) : "over 100 %");
  constexpr const char* remedy = "fit a part of it at a time, as with --where \"dec>30\"";
  if (stretch >= useless)
    throw InputError(fmt::format("the {}, and the limit is {:.0f} %; {}", problem, 100 * useless, remedy));
  warnings.push_back(fmt::format("The {}. To measure them better, {}.", problem, remedy));
}

std::optional<double> parse_sexagesimal(std::string_view text, std::string_view marks) {
  if (const std::optional<double> plain = parse_plain_number(text)) return plain;
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [&](char letter) { return marks.find(letter) != std::string_view::npos; }, ' ');
  return parse_degrees(spaced, "");
}

}  // namespace

bool is_sky(std::string_view crs) { return crs.find(sky_sphere) != std::string_view::npos; }

std::string sky_projection_about(std::span<const Location> directions, std::vector<std::string>& warnings) {
  double x = 0;
  double y = 0;
  double z = 0;
  for (const Location at : directions) {
    x += std::cos(at.y * sky_degree) * std::cos(at.x * sky_degree);
    y += std::cos(at.y * sky_degree) * std::sin(at.x * sky_degree);
    z += std::sin(at.y * sky_degree);
  }
  const auto rounded = [](double angle) { return std::round(100 * angle / sky_degree) / 100 + 0.0; };
  Location centre{rounded(std::atan2(y, x)), rounded(std::atan2(z, std::hypot(x, y)))};
  if (centre.x < 0) centre.x += 360;
  check_field_width(directions, centre, warnings);
  return fmt::format("+proj=laea +lat_0={:g} +lon_0={:g} {}", centre.y, centre.x, sky_sphere);
}

std::optional<std::string> sky_frame(std::string_view key, std::size_t axis) {
  constexpr std::array<std::string_view, 2> names{" ra rightascension alpha ",
                                                  " de dec decl declination delta "};
  for (const std::string_view prefix : {"", "coord", "obj", "target", "src", "s"}) {
    for (const std::string_view frame :
         {"", "j2000", "2000", "icrs", "deg", "sky", "mean", "j2000deg", "winj2000"}) {
      if (key.size() <= prefix.size() + frame.size() || !key.starts_with(prefix) || !key.ends_with(frame))
        continue;
      const std::string_view name = key.substr(prefix.size(), key.size() - prefix.size() - frame.size());
      // Without a frame, these could be anything.
      const bool is_vague =
          is_among(" alpha delta ", name) && is_among(" - deg mean ", frame.empty() ? "-" : frame);
      if (is_among(names[axis], name) && !is_vague) return fmt::format("{} {}", prefix, frame);
    }
  }
  return {};
}

std::optional<double> parse_right_ascension(std::string_view text) {
  const bool is_hours = text.find_first_of("h: ") != std::string_view::npos &&
                        text.find("°") == std::string_view::npos && text.find('d') == std::string_view::npos;
  const std::optional<double> angle = parse_sexagesimal(text, is_hours ? "hms" : "dms");
  if (!angle || *angle < (is_hours ? 0 : -180) || *angle > (is_hours ? 24 : 360)) return {};
  return is_hours ? *angle * 15 : *angle;
}

std::optional<double> parse_declination(std::string_view text) {
  const std::optional<double> angle = parse_sexagesimal(text, "dms");
  return angle && std::abs(*angle) <= 90 ? angle : std::nullopt;
}

}  // namespace compclust

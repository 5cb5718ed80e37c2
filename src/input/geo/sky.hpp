#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "compclust/spatial/window.hpp"

// To PROJ, the sky is a sphere on which a metre is an arcsecond.

namespace compclust {

/// Right ascension and declination, in degrees.
inline constexpr const char* sky_crs = "+proj=longlat +R=206264.806247096";

/// Of the sky, or a projection of it.
[[nodiscard]] bool is_sky(std::string_view crs);

/// An equal-area projection about the middle of these directions.
[[nodiscard]] std::string sky_projection_about(std::span<const Location> directions);

/// Whether a Heading::key names the coordinate in the ICRS or for J2000, as "raj2000" and "deltaj2000" do.
[[nodiscard]] bool is_right_ascension(std::string_view key);
[[nodiscard]] bool is_declination(std::string_view key);

/// In degrees. A plain number is degrees already, and "12:30:49.4" or "12h30m49.4s" is hours.
[[nodiscard]] std::optional<double> parse_right_ascension(std::string_view text);
/// A plain number, "+12:23:28" or "+12d23m28s".
[[nodiscard]] std::optional<double> parse_declination(std::string_view text);

}  // namespace compclust

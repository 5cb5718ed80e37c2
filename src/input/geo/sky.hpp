#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "compclust/spatial/window.hpp"

// To PROJ, the sky is a sphere on which a metre is an arcsecond.

namespace compclust {

/// Right ascension and declination, in degrees.
inline constexpr const char* sky_crs = "+proj=longlat +R=206264.806247096";

/// Of the sky, or a projection of it.
[[nodiscard]] bool is_sky(std::string_view crs);

/// An equal-area projection about the middle of these directions. Adds a warning if it distorts distances by
/// 2 % or more among them, and throws InputError from 25 %.
[[nodiscard]] std::string sky_projection_about(std::span<const Location> directions,
                                               std::vector<std::string>& warnings);

/// If a Heading::key names RA (axis 0) or Dec (axis 1) in the ICRS or for J2000, the rest of it, which the
/// two of a pair share: "j2000" for "raj2000" and "dej2000".
[[nodiscard]] std::optional<std::string> sky_frame(std::string_view key, std::size_t axis);

/// In degrees; nothing if out of range. A plain number is degrees already, and "12:30:49.4" or "12h30m49.4s"
/// is hours.
[[nodiscard]] std::optional<double> parse_right_ascension(std::string_view text);
/// A plain number, "+12:23:28" or "+12d23m28s".
[[nodiscard]] std::optional<double> parse_declination(std::string_view text);

}  // namespace compclust

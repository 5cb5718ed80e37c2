#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace compclust {

/// The usual symbol of a unit, as "µm" for "microns", "px" for "pixels" and "deg" for "degrees"; else empty.
std::string known_unit(std::string_view word);

/// The length of a unit, if it has a known one.
std::optional<double> metres_in(std::string_view unit);

/// The size of a unit, if it is a known angle.
std::optional<double> degrees_in(std::string_view unit);

/// How many of `to` make one of `from`, if they are the same, or both lengths, or both angles.
std::optional<double> unit_ratio(std::string_view from, std::string_view to);

/// The symbol of the unit of this length; empty if there is none.
std::string unit_of_length(double metres);

}  // namespace compclust

#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace compclust {

/// The usual symbol of a unit, as "µm" for "microns", "px" for "pixels" and "deg" for "degrees"; else empty.
std::string known_unit(std::string_view word);

/// The length of a unit, if it has a known one.
std::optional<double> metres_in(std::string_view unit);

/// The symbol of the unit of this length; empty if there is none.
std::string unit_of_length(double metres);

}  // namespace compclust

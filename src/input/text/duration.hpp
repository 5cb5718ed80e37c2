#pragma once

#include <string_view>

namespace compclust {

/// Seconds, from "90", "0.5" or "[D-]HH:MM:SS". Anything else is an InputError.
[[nodiscard]] double parse_duration(std::string_view text);

}  // namespace compclust

#pragma once

#include <string_view>

namespace compclust {

/// The release, as "major.minor.patch".
std::string_view version();

}  // namespace compclust

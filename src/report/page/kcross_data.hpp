#pragma once

#include <filesystem>

#include "report/json.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// Reads what `kcross --json` wrote, as KcrossData in assets/data.js. Throws InputError for any other file,
/// and for the test of another pattern.
ResultJson kcross_data(const std::filesystem::path& path, const PatternInfo& pattern);

}  // namespace compclust

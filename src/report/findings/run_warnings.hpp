#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace compclust {

/// The warnings that `summary` gives for a run file, the sampler's own included. It reads the draws, and the
/// links piece by piece.
std::vector<std::string> run_warnings(const std::filesystem::path& path);

}  // namespace compclust

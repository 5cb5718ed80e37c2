#pragma once

#include <string_view>
#include <vector>

// The files in assets/, which assets.cmake compiles into the program.

namespace compclust {

std::string_view page_template();
std::string_view page_style();
/// In the order in which they run.
std::vector<std::string_view> page_scripts();

}  // namespace compclust

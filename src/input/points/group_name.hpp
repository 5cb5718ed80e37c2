#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "input/input_options.hpp"
#include "input/text/strings.hpp"

namespace compclust {

/// The text as it stands, but "7" for "7.0": programs write a frame's number either way.
inline std::string_view group_name_in(std::string_view text) {
  const std::size_t point = text.find('.');
  const bool is_whole = point != std::string_view::npos && point > 0 &&
                        std::ranges::all_of(text.substr(0, point), is_digit) &&
                        text.find_first_not_of('0', point + 1) == std::string_view::npos;
  return is_whole ? text.substr(0, point) : text;
}

/// The property by which a window's features name their groups. An HDF5 pattern has no column to name.
inline std::string group_property(const InputOptions& options) {
  return options.columns.group.empty() ? "group" : options.columns.group;
}

}  // namespace compclust

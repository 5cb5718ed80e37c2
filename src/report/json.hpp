#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace compclust {

using ResultJson = nlohmann::ordered_json;

/// Numbers that are not finite become null, and bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const ResultJson& value, int indent = -1) {
  return value.dump(indent, ' ', false, ResultJson::error_handler_t::replace);
}

}  // namespace compclust

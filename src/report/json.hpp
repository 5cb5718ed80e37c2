#pragma once

#include <nlohmann/json.hpp>

#include <string>

namespace compclust {

using ResultJson = nlohmann::ordered_json;

/// Numbers that are not finite become null, and bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const ResultJson& value, int indent = -1) {
  return value.dump(indent, ' ', false, ResultJson::error_handler_t::replace);
}

/// With no "<", so that no text in it can end the script element that holds it.
inline std::string script_safe_json(const ResultJson& value) {
  std::string safe;
  for (const char letter : json_text(value)) letter == '<' ? safe += "\\u003c" : safe += letter;
  return safe;
}

}  // namespace compclust

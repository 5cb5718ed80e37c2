#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "compclust/error.hpp"

namespace compclust {

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// Any bytes are either read, and `check` holds the result to its promises, or refused by an InputError whose
/// message is one short line.
template <class Check>
int read_or_refused(const std::uint8_t* data, std::size_t size, Check check) {
  try {
    check(std::string(data, data + size));
  } catch (const InputError& error) {
    const std::string message = error.what();
    require(!message.empty() && message.size() < 4000 && message.find('\n') == std::string::npos);
  }
  return 0;
}

}  // namespace compclust

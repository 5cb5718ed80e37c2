#pragma once

#include <stdexcept>

namespace compclust {

/// Bad usage or input. The message names the file, the row, the value and the way out.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace compclust

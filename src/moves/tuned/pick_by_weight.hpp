#pragma once

#include <cstddef>
#include <span>

namespace compclust {

/// The place at which the running sum passes `target`; never one of weight 0, whatever the rounding.
inline std::size_t pick_by_weight(std::span<const double> weights, double target) {
  std::size_t picked = 0;
  for (std::size_t at = 0; at < weights.size() && target >= 0; ++at) {
    if (weights[at] > 0) picked = at;
    target -= weights[at];
  }
  return picked;
}

}  // namespace compclust

#pragma once

#include <cstdint>

namespace compclust {

/// A bijection whose every output bit depends on every input bit: SplitMix64's finaliser.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31);
}

/// One step of SplitMix64, which does not keep 0.
constexpr std::uint64_t scramble(std::uint64_t bits) { return mix_bits(bits + 0x9E3779B97F4A7C15U); }

}  // namespace compclust

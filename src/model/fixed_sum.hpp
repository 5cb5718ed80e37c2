#pragma once

#include <bit>
#include <cstdint>
#include <span>

namespace compclust {

// Sums of real numbers in fixed point, which do not depend on the order of their terms or on who adds which.

inline constexpr std::size_t fixed_words = 2;
/// Two words hold 2^32 terms of magnitude up to 1, in steps of 2^-58.
inline constexpr double coarse_steps = 0x1p28;
inline constexpr double fine_steps = 0x1p30;

inline void add_fixed(std::span<std::int64_t> words, double value) {
  const double scaled = value * coarse_steps;
  const auto coarse = static_cast<std::int64_t>(scaled);
  words[0] += coarse;
  words[1] += static_cast<std::int64_t>((scaled - static_cast<double>(coarse)) * fine_steps);
}

/// The same in one conversion, for a magnitude below 32.
inline void add_small_fixed(std::span<std::int64_t> words, double value) {
  const auto steps = static_cast<std::int64_t>(value * (coarse_steps * fine_steps));
  constexpr auto fine = static_cast<std::int64_t>(fine_steps);
  words[0] += steps >> std::countr_zero(std::uint64_t{fine});
  words[1] += steps & (fine - 1);
}

inline double fixed_value(std::span<const std::int64_t> words) {
  return (static_cast<double>(words[0]) + static_cast<double>(words[1]) / fine_steps) / coarse_steps;
}

}  // namespace compclust

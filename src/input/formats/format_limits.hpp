#pragma once

#include <cstddef>

#include "input/input_limits.hpp"

// docs/formats.md states these.

namespace compclust::limits {

inline constexpr std::size_t window_vertices = 5'000'000;
/// A mask is read row by row, so it may be larger than a density.
inline constexpr std::size_t mask_pixels = 1'000'000'000;
inline constexpr std::size_t resampled_pixels = 25'000'000;
inline constexpr std::size_t image_side = 1'000'000;
/// Of the strips or tiles that have to be unpacked to read one row of a TIFF.
inline constexpr std::size_t image_block_bytes = 512 * mebibyte;

}  // namespace compclust::limits

#pragma once

#include <cstddef>

// Input beyond these is refused. docs/input.md states them.

namespace compclust::limits {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Of one file or one part of a workbook, after unpacking.
inline constexpr std::size_t file_bytes = 2048 * mebibyte;
/// Packed data may grow by this factor, beyond an allowance; real tables grow by less than 30.
inline constexpr std::size_t unpacking_factor = 200;
inline constexpr std::size_t unpacking_allowance = 64 * mebibyte;
inline constexpr std::size_t row_bytes = 4 * mebibyte;
inline constexpr std::size_t columns = 100'000;
inline constexpr std::size_t lines_above_header = 1000;
/// Of a cell that a ditto mark may repeat, so that a small file cannot grow without bound.
inline constexpr std::size_t ditto_bytes = 200;
inline constexpr int nesting = 64;  ///< Of JSON and XML.
inline constexpr std::size_t raster_pixels = 100'000'000;
inline constexpr std::size_t group_name_bytes = 1000;
/// Squares and sums of coordinates must stay finite.
inline constexpr double coordinate = 1e15;

}  // namespace compclust::limits

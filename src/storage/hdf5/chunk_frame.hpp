#pragma once

#include <cstddef>
#include <span>
#include <vector>

// What HDF5's filters make of a chunk under Writer's settings: a zlib stream of stored blocks (RFC 1950 and
// 1951), and then its Fletcher-32 sum. Its size is known beforehand, and making it needs no open file.

namespace compclust::hdf5 {

[[nodiscard]] std::size_t framed_size(std::size_t chunk_bytes);

void append_framed(std::span<const std::byte> chunk, std::vector<std::byte>& frames);

}  // namespace compclust::hdf5

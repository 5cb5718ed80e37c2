#include "storage/hdf5/chunk_frame.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

namespace compclust::hdf5 {
namespace {

constexpr std::size_t longest_stored_block = 65535;

/// Of big-endian 16-bit words, as HDF5 has it. Words are summed in lanes, which the compiler can vectorise.
std::uint32_t fletcher32(std::span<const std::byte> bytes) {
  constexpr std::uint64_t modulus = 65535;
  constexpr std::size_t lanes = 8;
  constexpr std::size_t most_steps = 256;  // More could overflow a lane.
  // Swapping a word's bytes multiplies it by 256 under this modulus.
  constexpr std::uint64_t to_big_endian = std::endian::native == std::endian::little ? 256 : 1;
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  while (const std::size_t steps = std::min(most_steps, bytes.size() / (2 * lanes))) {
    std::array<std::uint32_t, lanes> sums{};
    std::array<std::uint32_t, lanes> sums_of_sums{};
    for (std::size_t step = 0; step < steps; ++step) {
      std::array<std::uint16_t, lanes> words;
      std::memcpy(words.data(), &bytes[step * sizeof words], sizeof words);
      for (std::size_t lane = 0; lane < lanes; ++lane) sums_of_sums[lane] += sums[lane] += words[lane];
    }
    high += steps * lanes * low;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      low += to_big_endian * sums[lane];
      high += to_big_endian * (lanes * sums_of_sums[lane] - lane * sums[lane]);
    }
    low %= modulus;
    high %= modulus;
    bytes = bytes.subspan(steps * 2 * lanes);
  }
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    low += std::to_integer<unsigned>(bytes[at]) << 8;
    if (at + 1 < bytes.size()) low += std::to_integer<unsigned>(bytes[at + 1]);
    high += low;
  }
  // HDF5 writes a multiple of the modulus as the modulus, unless all bytes are 0, which a frame's never are.
  const auto reduced = [](std::uint64_t sum) { return (sum + modulus - 1) % modulus + 1; };
  return static_cast<std::uint32_t>(reduced(high) << 16 | reduced(low));
}

}  // namespace

std::size_t framed_size(std::size_t chunk_bytes) {
  return 2 + 5 * ((chunk_bytes + longest_stored_block - 1) / longest_stored_block) + chunk_bytes + 4 + 4;
}

void append_framed(std::span<const std::byte> chunk, std::vector<std::byte>& frames) {
  const auto put = [&](auto... low_bytes) { (frames.push_back(static_cast<std::byte>(low_bytes)), ...); };
  const std::size_t start = frames.size();
  put(0x78, 0x01);
  for (std::span<const std::byte> left = chunk; !left.empty();) {
    const std::span<const std::byte> block = left.first(std::min(left.size(), longest_stored_block));
    left = left.subspan(block.size());
    put(left.empty() ? 1 : 0, block.size(), block.size() >> 8, ~block.size(), ~block.size() >> 8);
    frames.insert(frames.end(), block.begin(), block.end());
  }
  const uLong adler = ::adler32_z(1, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  put(adler >> 24, adler >> 16, adler >> 8, adler);
  const std::uint32_t fletcher = fletcher32(std::span(frames).subspan(start));
  put(fletcher, fletcher >> 8, fletcher >> 16, fletcher >> 24);
}

}  // namespace compclust::hdf5

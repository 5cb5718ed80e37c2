#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace compclust {

/// Every use of random numbers. The values are part of the run file's format: add, never reorder.
enum class Purpose : std::uint8_t {
  block_offset,
  block_moves,
  parameters,
  start,
  temperature_swap,
  simulation,
  null_simulation,
  subsample,
  local_search,
  study,
  scatter,
  births,
  sizes,
};

/// Names one stream. No field ever holds a rank, so draws do not depend on the number of ranks.
struct StreamKey {
  std::uint64_t seed = 0;
  Purpose purpose = Purpose::study;
  std::uint32_t chain = 0;
  std::uint32_t replica = 0;
  std::uint64_t sweep = 0;
  std::uint64_t block = 0;
};

/// xoshiro256++ (Blackman and Vigna), seeded by Philox from a key. A UniformRandomBitGenerator.
class Random {
 public:
  using result_type = std::uint64_t;

  explicit Random(const StreamKey& key);

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  result_type operator()() {
    const std::uint64_t result = std::rotl(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return result;
  }

  /// Uniform on the open interval (0, 1), so its logarithm is finite.
  double uniform() {
    return (static_cast<double>(static_cast<std::int64_t>((*this)() >> 12)) + 0.5) * 0x1p-52;
  }

  /// Uniform on 0 .. count - 1, with a bias below 2^-32.
  std::uint32_t below(std::uint32_t count) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::uint32_t>((static_cast<Wide>((*this)()) * count) >> 64);
  }

  double normal();
  double exponential();
  /// The logarithm of a Gamma(shape, 1) draw; finite even where the draw itself would underflow.
  double log_gamma(double shape);
  std::uint64_t poisson(double mean);

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace compclust

#pragma once

#include <bit>
#include <cstdint>

namespace compclust {

/// A position among a block's guests, and among their hosts: each guest has the host of its own number.
using LocalIndex = std::uint32_t;
/// The empty host, which stands for being alone. It offers nothing and is never taken.
inline constexpr LocalIndex no_host = 0;

/// What a cluster offers to a point that might join it, in one 16-byte load. Its numbers are rough: they only
/// shape a proposal, which an exact test then corrects.
struct alignas(16) Offer {
  /// Divisible by s + 1 for the commonest sizes, and below 256.
  static constexpr double pull_steps = 240;
  /// The logarithm of a weight of zero.
  static constexpr float closed = -0x1p127F;

  float x = 0;  ///< The centroid, scaled so that the pull has no other factor.
  float y = 0;
  /// A float: log2 of the odds of joining at the centroid.
  /// Its lowest byte holds the pull, pull_steps s / (s + 1), which multiplies the squared distance.
  std::uint32_t terms = std::bit_cast<std::uint32_t>(closed);
  LocalIndex host = no_host;
};

}  // namespace compclust

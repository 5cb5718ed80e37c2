#pragma once

#include <cstdint>

namespace compclust {

/// What a cluster offers to a point that might join it, in one 16-byte load. Its numbers are rough: they only
/// shape a proposal, which an exact test then corrects.
struct alignas(16) Offer {
  /// Divisible by s + 1 for the commonest sizes, and below 256.
  static constexpr double pull_steps = 240;

  float x;  ///< The centroid, scaled so that the pull has no other factor.
  float y;
  /// A float: log2 of the odds of joining at the centroid, shared among the members.
  /// Its lowest byte holds the pull, pull_steps s / (s + 1), which multiplies the squared distance.
  std::uint32_t terms;
  /// The offer stands while this exceeds Hosts::mark(). No two hosts have the same.
  std::int32_t expiry;
};

}  // namespace compclust

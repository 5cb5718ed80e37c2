#pragma once

#include <cstdint>
#include <string>

#include "moves/block.hpp"

namespace compclust {

/// Up to this many points, even the dearest moves cost next to nothing.
inline constexpr std::size_t few_points = 200;

/// A Markov kernel on the free clusters of a block. What it does may depend on the block, the factor and the
/// random stream, and on nothing that it kept from another block: that would differ between ranks.
class Kernel {
 public:
  virtual ~Kernel() = default;

  /// Called before a sweep's blocks, whenever the factor may have changed.
  virtual void prepare(const ClusterFactor& /*factor*/) {}
  /// About one update of every free site.
  virtual void update(Block& block, Random& random) = 0;
};

struct KernelOptions {
  std::string name = "auto";
  double p1_threshold = 0.001;         ///< The paper's δ.
  std::uint32_t projection_moves = 0;  ///< Moves for each projection; 0 for one a free point.
};

}  // namespace compclust

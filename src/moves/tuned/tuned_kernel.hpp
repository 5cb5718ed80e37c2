#pragma once

#include <memory>

#include "moves/kernel.hpp"

namespace compclust {

/// The kernel `auto`: transfers of single points, and moves of whole parts of clusters where those are
/// needed.
class TunedKernel final : public Kernel {
 public:
  explicit TunedKernel(const Block& block);

  void prepare(const ClusterFactor& factor) override;
  void update(Block& block, Random& random) override;

 private:
  std::unique_ptr<Kernel> transfers_;
  std::unique_ptr<Kernel> part_moves_;
  std::unique_ptr<Kernel> knot_redraws_;  ///< Null for a small pattern, or two types.
  double part_move_chance_ = 1;           ///< For each block.
};

}  // namespace compclust

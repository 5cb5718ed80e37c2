#pragma once

#include "moves/kernel.hpp"
#include "moves/tuned/transfers.hpp"

namespace compclust {

/// The kernel `auto`: a transfer for every point, then a few moves of whole parts of clusters.
class TunedKernel final : public Kernel {
 public:
  explicit TunedKernel(const Block& block) : transfers_(block) {}

  void prepare(const ClusterFactor& factor) override { transfers_.prepare(factor); }
  void update(Block& block, Random& random) override;

 private:
  Transfers transfers_;
  Exchange move_;
};

}  // namespace compclust

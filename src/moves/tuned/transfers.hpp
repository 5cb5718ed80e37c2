#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "moves/tuned/offers.hpp"

namespace compclust {

/// Moves single points between clusters: a Metropolised Gibbs step (Liu, 1996) whose weights come from one
/// vector pass over the neighbours' offers. The weights are integers, so their sums, and with them the
/// draws, are the same for every instruction set.
class Transfers {
 public:
  /// What the vector code works on.
  struct Workspace {
    Offers offers;
    std::vector<float> log_weights;
    std::vector<std::int32_t> running_weights;
    Exchange move;
  };

  explicit Transfers(const Block& block);

  void prepare(const ClusterFactor& factor) { workspace_.offers.prepare(factor); }
  void update(Block& block, Random& random);

 private:
  Workspace workspace_;
};

}  // namespace compclust

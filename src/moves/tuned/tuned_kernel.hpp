#pragma once

#include <memory>
#include <vector>

#include "moves/kernel.hpp"
#include "moves/tuned/gathering.hpp"

namespace compclust {

/// The kernel `auto`: transfers of single points, and at times moves of whole parts of clusters.
class TunedKernel final : public Kernel {
 public:
  explicit TunedKernel(const Block& block);

  void prepare(const ClusterFactor& factor) override;
  void update(Block& block, Random& random) override;

 private:
  std::unique_ptr<Kernel> transfers_;
  Gathering gathering_;
  Exchange move_;
  double part_move_chance_ = 1;
  double gathering_chance_ = 1;
  /// For Gathering, by size: when it tries all sizes, and when only those that transfers seldom make.
  std::vector<double> chances_of_all_;
  std::vector<double> chances_of_stranded_;
};

}  // namespace compclust

#pragma once

#include <vector>

#include "moves/kernel.hpp"
#include "moves/paper/matching_chain.hpp"

namespace compclust {

/// The kernels `p1` to `p4`: project onto two colours, move in the matching, and lift it back.
class PaperKernel final : public Kernel {
 public:
  PaperKernel(ProposalKind kind, const KernelOptions& options, const Block& block);

  void update(Block& block, Random& random) override;

 private:
  double threshold_;
  std::size_t moves_per_projection_;  ///< Zero for as many as there are free sites.
  std::vector<Colour> colours_;
  Projection projection_;
  MatchingChain chain_;
};

}  // namespace compclust

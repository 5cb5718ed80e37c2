#include "moves/paper/paper_kernel.hpp"

namespace compclust {

PaperKernel::PaperKernel(ProposalKind kind, const KernelOptions& options, const Block& block)
    : threshold_(kind == ProposalKind::p1 ? options.p1_threshold : 0),
      moves_per_projection_(block.model().types() > 2 ? options.projection_moves : 0),
      colours_(block.model().types()),
      projection_(block),
      chain_(kind) {}

// The number of moves follows the free sites, which no move changes. Following the nodes or the links would
// tie it to the state, and bias the chain.
void PaperKernel::update(Block& block, Random& random) {
  block.list_clusters();
  const std::size_t sites = block.free_sites().size();
  const std::size_t moves = moves_per_projection_ == 0 ? sites : moves_per_projection_;
  for (std::size_t done = 0; done < sites; done += moves) {
    draw_colours(colours_, random);
    projection_.project(block, colours_, threshold_);
    chain_.reset(projection_);
    for (std::size_t move = 0; move < moves; ++move) chain_.step(block, random);
    projection_.lift(block, chain_.matching().links());
  }
}

}  // namespace compclust

// The paper's claim (section 4.1.1) that l moves at once, one in each of l blocks, mix about l times faster
// by the step than one move in the whole window.

#include <fmt/format.h>

#include <array>

#include "analysis/autocorrelation.hpp"
#include "moves/choice/mode.hpp"
#include "moves/paper/matching_chain.hpp"
#include "paper_setting.hpp"

namespace compclust::support {
namespace {

constexpr int grids = 40000;
/// About this many moves in all are made before the blocks shift: a fraction of the autocorrelation time.
constexpr double moves_per_grid = 200;

/// The same number of P4 moves in every block, whatever its size.
class LockstepKernel final : public Kernel {
 public:
  LockstepKernel(const Block& block, int steps) : steps_(steps), projection_(block) {}

  void update(Block& block, Random& random) override {
    block.list_clusters();
    projection_.project(block, std::array{Colour::red, Colour::blue}, 0);
    chain_.reset(projection_);
    for (int step = 0; step < steps_; ++step) chain_.step(block, random);
    projection_.lift(block, chain_.matching().links());
  }

 private:
  int steps_;
  Projection projection_;
  MatchingChain chain_{ProposalKind::p4};
};

struct Mixing {
  double blocks;  ///< Those that had a move to propose, on average.
  double iat;     ///< In steps, of the distance from the mode.
};

Mixing measure(const FixedPosterior& posterior, const Partition& mode, int side) {
  const double across = std::ceil(static_cast<double>(posterior.sites.held().columns()) / side);
  const int steps = static_cast<int>(std::ceil(moves_per_grid / (across * across)));
  Sweeper sweeper(posterior, side,
                  [&](const Block& block) { return std::make_unique<LockstepKernel>(block, steps); });
  sweeper.start_at(mode);
  const std::vector<PointNumber> reference = posterior.labels_of(mode);
  Random random({.seed = 1});
  Chains distance(1);
  for (int grid = 0; grid < grids; ++grid) {
    sweeper.sweep(random);
    if (grid >= grids / 20)
      distance[0].push_back(differing_links(posterior.labels_of(sweeper.partition()), reference));
  }
  return {static_cast<double>(sweeper.proposed()) / grids / steps,
          steps * integrated_autocorrelation_time(distance)};
}

}  // namespace
}  // namespace compclust::support

int main() {
  using namespace compclust;
  support::Scene scene = support::paper_setting(40, 1);
  scene.model.r_max = 4 * *scene.model.sigma;
  const support::FixedPosterior posterior(scene);
  const Partition mode = find_mode(posterior.sites, posterior.model, posterior.parameters);
  const CellBox cells = posterior.sites.held();
  fmt::print("{} points in {} by {} cells\n\n", scene.points.size(), cells.columns(), cells.rows());
  fmt::print(
      "| Cells a side | Blocks l | IAT in steps | Gain | Gain / l |\n| --- | --- | --- | --- | --- |\n");
  double one_block_iat = 0;
  for (const int side : {std::max(cells.columns(), cells.rows()), 24, 16, 8, 4, 2}) {
    const auto [blocks, iat] = support::measure(posterior, mode, side);
    if (one_block_iat == 0) one_block_iat = iat;
    const double gain = one_block_iat / iat;
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} | {:.2f} |\n", side, blocks, iat, gain, gain / blocks);
  }
}

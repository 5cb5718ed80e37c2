#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "moves/kernel.hpp"
#include "moves/tuned/transfer_proposals.hpp"

namespace compclust {

/// Moves single points between clusters, one type after another.
template <class Offers>
class Transfers final : public Kernel {
 public:
  explicit Transfers(const Block& block) : hosts_(block), proposer_(block.sites()) {}

  void prepare(const ClusterFactor& factor) override;
  void update(Block& block, Random& random) override;

 private:
  void transfer(Block& block, std::span<const LocalIndex> movers, Random& random);
  void exchange_rivals(Block& block, const Movers& movers, Random& random);
  void try_exchange(Block& block, LocalIndex first, LocalIndex second, Random& random);
  [[nodiscard]] Change evaluate(const Block& block, Guest guest, LocalIndex to);

  Hosts<Offers> hosts_;
  Proposer proposer_;
  double rivals_chance_ = 1;
  Shortlist<std::pair<LocalIndex, LocalIndex>> rivals_;
};

}  // namespace compclust

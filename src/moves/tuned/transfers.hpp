#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "moves/tuned/transfer_proposals.hpp"

namespace compclust {

/// Moves single points between clusters, one type after another.
class Transfers {
 public:
  explicit Transfers(const Block& block) : hosts_(block), proposer_(block.sites()) {}

  void prepare(const ClusterFactor& factor) { hosts_.prepare(factor); }
  void update(Block& block, Random& random);

 private:
  void transfer(Block& block, std::span<const LocalIndex> movers, Random& random);
  void exchange_rivals(Block& block, const Movers& movers, Random& random);
  void try_exchange(Block& block, LocalIndex first, LocalIndex second, Random& random);
  [[nodiscard]] Change evaluate(const Block& block, Guest guest, LocalIndex to);

  Hosts hosts_;
  Proposer proposer_;
  Shortlist<std::pair<LocalIndex, LocalIndex>> rivals_;
};

}  // namespace compclust

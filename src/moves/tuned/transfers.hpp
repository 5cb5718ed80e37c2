#pragma once

#include <span>

#include "moves/kernel.hpp"
#include "moves/tuned/exchanges.hpp"
#include "moves/tuned/transfer_proposals.hpp"

namespace compclust {

/// Moves single points between clusters, one type after another, and then lets rivals trade places.
template <class Offers>
class Transfers final : public Kernel {
 public:
  explicit Transfers(const Block& block)
      : hosts_(block), proposer_(block.sites()), exchanges_(block.sites()) {}

  void prepare(const ClusterFactor& factor) override {
    hosts_.prepare(factor);
    exchanges_.prepare(factor);
  }
  void update(Block& block, Random& random) override;

 private:
  void transfer(Block& block, std::span<const LocalIndex> movers, Random& random);

  Hosts<Offers> hosts_;
  Proposer proposer_;
  Exchanges<Offers> exchanges_;
};

}  // namespace compclust

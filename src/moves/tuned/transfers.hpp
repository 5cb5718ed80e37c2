#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "moves/tuned/proposals.hpp"

namespace compclust {

/// Moves single points between clusters, one type after another.
class Transfers {
 public:
  explicit Transfers(const Block& block) : hosts_(block), proposer_(block.sites()) {}

  void prepare(const ClusterFactor& factor) { hosts_.prepare(factor); }
  void update(Block& block, Random& random);

 private:
  struct Accepted {
    Change change;
    std::uint32_t guest;
    HostIndex host;
  };

  void transfer(Block& block, std::span<Guest> guests, std::span<const Proposal> proposals, Random& random);
  void exchange_rivals(Block& block, std::span<Guest> guests, Random& random);
  void try_exchange(Block& block, Guest& one, Guest& other, Random& random);
  [[nodiscard]] Change evaluate(const Block& block, Guest guest, HostIndex to);
  /// Whether the site is within r_max of all the host's members.
  [[nodiscard]] bool admits(const SiteMap& sites, HostIndex host, SiteIndex site);

  Hosts hosts_;
  Proposer proposer_;
  Shortlist<Accepted> accepted_;
  Shortlist<std::pair<std::uint32_t, std::uint32_t>> rivals_;
  std::uint32_t suitors_ = 0;  ///< In this block so far.
};

}  // namespace compclust

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "moves/tuned/hosts.hpp"

namespace compclust {

/// A transfer that has passed a first test on rough weights.
struct Proposal {
  LocalIndex mover;
  LocalIndex host;
  std::int32_t rough_stay;
  std::int32_t rough_move;
};

/// Proposes a new host for each mover of a turn, by weights from its neighbours' offers, with one mover in
/// each lane of a vector. The weights are integers, so their sums, and with them the draws, are the same for
/// every instruction set.
class Proposer {
 public:
  /// What the vector code works on. The rows hold a value for each lane.
  struct Workspace {
    std::vector<float> log_weights;
    std::vector<std::int32_t> running_weights;
    Shortlist<Proposal> proposals;
  };

  explicit Proposer(const SiteMap& sites);

  /// The movers are of one type.
  std::span<const Proposal> propose(const Block& block, const Hosts<PlainOffers>& hosts,
                                    std::span<const LocalIndex> movers, Random& random);
  std::span<const Proposal> propose(const Block& block, const Hosts<FlexibleOffers>& hosts,
                                    std::span<const LocalIndex> movers, Random& random);

 private:
  Workspace workspace_;
};

}  // namespace compclust

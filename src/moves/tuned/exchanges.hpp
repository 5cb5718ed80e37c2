#pragma once

#include "moves/tuned/hosts.hpp"
#include "moves/tuned/rivals.hpp"

namespace compclust {

/// Lets two points of one type trade clusters. Which two are tried does not depend on the partition, so the
/// proposal is symmetric.
template <class Offers>
class Exchanges {
 public:
  explicit Exchanges(const SiteMap& sites) : rivalries_(sites) {}

  void prepare(const ClusterFactor& factor);
  /// After the hosts' last turn.
  void update(Block& block, Hosts<Offers>& hosts, Random& random);

 private:
  using Summary = typename Offers::Summary;

  void list_pairs(const Block& block, Random& random);
  void complete(Block& block, Hosts<Offers>& hosts, const Rivalry& pair, double spread, Random& random);

  Rivalries rivalries_;
  float pairs_a_site_ = 0;
  Shortlist<const Rivalry*> pairs_;
};

}  // namespace compclust

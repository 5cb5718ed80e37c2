#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "moves/block.hpp"
#include "moves/tuned/offers.hpp"
#include "moves/tuned/turn_order.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

// A point that may move is a guest, and the rest of the cluster that it sits in is its host. Each host shows
// an offer, from which guests choose where to go.

/// A point of the block.
struct Guest {
  SiteIndex site;
  LocalIndex host;  ///< no_host for one who is alone or holds its cluster.
};

/// A cluster, less its member of the type whose turn it is.
template <class Summary>
struct Host {
  Summary members;
  LocalIndex last;  ///< The end of the queue of its members, which starts with the holder.
  bool is_taken;    ///< By a guest of this turn.
  bool has_changed;
  bool is_frozen;
};

/// Those who may move in a turn. They go in two rounds, to which sites that follow each other are dealt
/// alternately.
struct Movers {
  std::span<const LocalIndex> all;
  std::array<std::span<const LocalIndex>, 2> rounds;
};

/// A block's free clusters, laid out for moving the points of one type at a time.
///
/// The types take turns. A cluster is held by its member of the latest turn, who stays; the others are
/// guests, and may go to any host of a later turn or stand alone. So a pair is made or broken at most once a
/// sweep. Two chances would mostly cancel; one makes successive sweeps antithetic, and halves the
/// autocorrelation. In a turn the hosts stand still, so all its guests' weights can be worked out side by
/// side.
template <class Offers>
class Hosts {
 public:
  using Summary = typename Offers::Summary;

  explicit Hosts(const Block& block);

  void prepare(const ClusterFactor& factor) { offers_.prepare(factor); }
  /// Reads the block's partition.
  void open(const Block& block, bool upwards);
  /// Writes it back.
  void close(Block& block);

  /// Starts a turn by taking its guests out of their hosts' sums.
  Movers lift(const Block& block, std::uint32_t turn);
  /// Closes the offers of the hosts that these movers have taken, or opens them again.
  void withhold_offers(std::span<const LocalIndex> movers);
  void renew_offers(std::span<const LocalIndex> movers);
  /// Who takes which host is the caller's account.
  void send(LocalIndex mover, LocalIndex to) {
    note_change(holder(mover));
    guests_[mover].host = to;
    note_change(holder(mover));
  }
  /// Ends the turn. After the last, the offers are left stale.
  void drop(const Block& block, bool is_last_turn);

  /// One who is alone holds its own host.
  [[nodiscard]] LocalIndex holder(LocalIndex local) const {
    return guests_[local].host + only_if(guests_[local].host == no_host, local);
  }
  // These two are for after the last turn, when each host is a whole cluster.
  /// The other members of its cluster.
  [[nodiscard]] Summary companions(const Block& block, LocalIndex local) const {
    Summary others{};
    for_each_member(holder(local), [&](SiteIndex member) {
      if (member != guests_[local].site) others += block.point<Summary>(member);
    });
    return others;
  }
  /// Two sites of one type trade places, and local indices too. The hosts' sums are the caller's account.
  void exchange(LocalIndex one, LocalIndex other) {
    std::swap(local_indices_[guests_[one].site], local_indices_[guests_[other].site]);
    std::swap(guests_[one].site, guests_[other].site);
    note_change(holder(one));
    note_change(holder(other));
  }

  /// Whether the site is within r_max of all the host's members.
  [[nodiscard]] bool admits(const SiteMap& sites, LocalIndex host, SiteIndex site) const {
    double furthest = 0;
    for_each_member(host, [&](SiteIndex member) {
      furthest = std::max(furthest, squared_distance(sites[site], sites[member]));
    });
    return furthest < sites.radius() * sites.radius();
  }

  [[nodiscard]] const TurnOrder& order() const { return *order_; }
  [[nodiscard]] Guest guest(LocalIndex local) const { return guests_[local]; }
  [[nodiscard]] Host<Summary>& operator[](LocalIndex host) { return hosts_[host]; }
  [[nodiscard]] const Offers& offers() const { return offers_; }
  /// no_host for a site outside the block.
  [[nodiscard]] const PerSite<LocalIndex>& local_indices() const { return local_indices_; }

 private:
  /// What the block holds of a cluster.
  struct Roll {
    LocalIndex latest;
    std::uint32_t members;
  };

  template <class Visit>
  void for_each_member(LocalIndex host, Visit visit) const {
    LocalIndex member = host;
    for (std::uint32_t left = hosts_[host].members.size; left > 0; --left, member = next_[member])
      visit(guests_[member].site);
  }

  void prefetch_sites(const Block& block) const;
  void number_sites(const Block& block);
  void find_guests(const Block& block);
  void note_change(LocalIndex host) { hosts_[host].has_changed = true; }
  void queue(LocalIndex guest) { next_[std::exchange(hosts_[guests_[guest].host].last, guest)] = guest; }
  void enrol(const Block& block, LocalIndex guest);
  /// Guests join a queue in the order of their turns, so this one is the first after the holder.
  void withdraw(const Block& block, LocalIndex guest);

  std::array<TurnOrder, 2> orders_;
  PerSite<LocalIndex> local_indices_;
  Offers offers_;

  TurnOrder* order_ = nullptr;
  LocalIndex local_count_ = 1;
  std::vector<Guest> guests_;
  std::vector<LocalIndex> next_;  ///< In the queue of a host's members.
  std::vector<Host<Summary>> hosts_;
  std::vector<Roll> rolls_;              ///< By the local index of the lead.
  Shortlist<LocalIndex> first_guests_;   ///< Those who were guests when the block was opened.
  std::span<const LocalIndex> waiting_;  ///< Those of them whose turn is yet to come.
  Shortlist<LocalIndex> movers_;
  Shortlist<LocalIndex> picked_;
  std::vector<std::uint64_t> lowest_;  ///< By host, the number and index of its lead.
};

}  // namespace compclust

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "moves/block.hpp"
#include "moves/tuned/offer.hpp"
#include "moves/tuned/turn_order.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// A point of the block.
struct Guest {
  SiteIndex site;
  Seat host;
};

/// A cluster, less its member of the type whose turn it is.
struct Host {
  double sum_x;
  double sum_y;
  std::uint32_t size;
  Seat suitor;    ///< Scratch for pairing rivals; no_host at first.
  bool is_taken;  ///< By a guest of this turn.
  bool has_changed;

  [[nodiscard]] Moments moments() const { return {sum_x, sum_y, size}; }
};

/// A block's free clusters, laid out for moving the points of one type at a time.
///
/// The types take turns. A cluster is held by its member of the latest turn, who stays; the others are
/// guests, and may go to any host of a later turn or stand alone. So a pair is made or broken at most once a
/// sweep. Two chances would mostly cancel; one makes successive sweeps antithetic, and halves the
/// autocorrelation. In a turn the hosts stand still, so all its guests' weights can be worked out side by
/// side.
class Hosts {
 public:
  explicit Hosts(const Block& block);

  void prepare(const ClusterFactor& factor);
  /// Reads the block's partition.
  void open(const Block& block, bool upwards);
  /// Writes it back.
  void close(Block& block);

  /// Starts a turn, and returns the guests who may move in it. One who is alone then has no_host.
  std::span<const Seat> lift(const SiteMap& sites, std::uint32_t turn);
  /// Who takes which host is the caller's account.
  void send(Seat mover, Seat to) {
    Guest& guest = guests_[mover];
    hosts_[mover].has_changed = hosts_[guest.host].has_changed = hosts_[to].has_changed = true;
    lifted_.add_if(mover, guest.host == no_host);
    guest.host = to;
  }
  /// Ends the turn.
  void drop(const SiteMap& sites);

  [[nodiscard]] const TurnOrder& order() const { return *order_; }
  [[nodiscard]] Guest guest(Seat seat) const { return guests_[seat]; }
  [[nodiscard]] Host& operator[](Seat host) { return hosts_[host]; }
  [[nodiscard]] const Offer* offers() const { return offers_.data(); }
  /// no_host for a site outside the block.
  [[nodiscard]] const PerSite<Seat>& seats() const { return seats_; }

  /// In the coordinates of the offers.
  [[nodiscard]] float scaled_x(double x) const { return static_cast<float>((x - origin_.x) * scale_); }
  [[nodiscard]] float scaled_y(double y) const { return static_cast<float>((y - origin_.y) * scale_); }
  /// The log2 weight of standing alone, on the scale of the offers.
  [[nodiscard]] float log_weight_alone(SiteIndex site) const {
    return log_density_.values.empty() ? alone_ : alone_ + power_ * log_density_[site];
  }

 private:
  void seat_sites(const Block& block);
  void gather_clusters(const Block& block);
  void freeze_partial_clusters(const Block& block);
  template <int Sign>
  void enrol(const Site& site, Seat seat);

  std::array<TurnOrder, 2> orders_;
  PerSite<Seat> seats_;
  PerSite<float> log_density_;

  std::vector<std::uint32_t> terms_;
  double scale_ = 1;
  float alone_ = 0;
  float power_ = 1;

  TurnOrder* order_ = nullptr;
  Seat seat_count_ = 1;
  std::vector<Guest> guests_;
  std::vector<Host> hosts_;
  std::vector<Offer> offers_;
  std::vector<std::uint64_t> scratch_;  ///< By seat: holders when opening, and leads when closing.
  Shortlist<Seat> lifted_;
  Shortlist<Seat> movers_;
  Location origin_;
};

}  // namespace compclust

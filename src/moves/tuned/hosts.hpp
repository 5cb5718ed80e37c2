#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "moves/block.hpp"
#include "moves/tuned/offer.hpp"
#include "spatial/shortlist.hpp"

namespace compclust {

/// A position among a block's hosts.
using HostIndex = std::uint32_t;
/// The empty host, which stands for being alone. It offers nothing and is never taken.
inline constexpr HostIndex no_host = 0;

/// A free point.
struct Guest {
  SiteIndex site;
  HostIndex host;
};

/// A free cluster, less its member of the type whose turn it is.
struct Host {
  double sum_x;
  double sum_y;
  std::uint32_t size;
  std::uint32_t sum_turns;
  std::uint32_t suitor;  ///< Scratch for pairing rivals; 0 at first.
  bool is_taken;         ///< By a guest of this turn.
  bool has_changed;

  [[nodiscard]] Moments moments() const { return {sum_x, sum_y, size}; }
  /// Into how many its weight is divided.
  [[nodiscard]] std::uint32_t shares() const { return size + static_cast<std::uint32_t>(size == 0); }
};

/// A block's free clusters, laid out for moving the points of one type at a time.
///
/// The types take turns. In a turn its points are lifted out of their clusters; what remains are the hosts.
/// These stand still while the guests choose, so all guests' weights can be worked out side by side.
class Hosts {
 public:
  explicit Hosts(const Block& block);

  void prepare(const ClusterFactor& factor);
  /// Reads the block's partition. The turns follow the types upwards or downwards.
  void open(const Block& block, bool upwards);
  /// Writes it back.
  void close(Block& block);

  /// Starts the next turn and returns its guests, those with few neighbours first. One alone has no_host.
  std::span<Guest> lift(const SiteMap& sites, std::uint32_t turn);
  /// Those of them that may leave, by their places in that list.
  [[nodiscard]] std::span<const std::uint32_t> movers() const { return movers_.kept(); }
  /// Sends a guest to another host. Who takes which host is the caller's account.
  void send(Guest& guest, HostIndex to) {
    hosts_[guest.host].has_changed = hosts_[to].has_changed = true;
    lifted_.add_if(&guest, guest.host == no_host);
    guest.host = to;
  }
  /// Ends the turn.
  void drop(Block& block);

  [[nodiscard]] Host& operator[](HostIndex host) { return hosts_[host]; }
  [[nodiscard]] const Offer* offers() const { return offers_.data(); }
  /// Offers that expire at this mark or before do not stand in the present turn.
  [[nodiscard]] std::int32_t mark() const { return static_cast<std::int32_t>((turn_ + 1) * host_count_ - 1); }
  /// no_host for a site that is frozen or outside the block.
  [[nodiscard]] const PerSite<HostIndex>& host_of() const { return host_of_; }

  /// In the coordinates of the offers.
  [[nodiscard]] float scaled_x(double x) const { return static_cast<float>((x - origin_.x) * scale_); }
  [[nodiscard]] float scaled_y(double y) const { return static_cast<float>((y - origin_.y) * scale_); }
  /// The log2 weight of standing alone, on the scale of the offers.
  [[nodiscard]] float log_weight_alone(SiteIndex site) const {
    return log_density_.values.empty() ? alone_ : alone_ + power_ * log_density_[site];
  }

 private:
  void sort_sites(const Block& block);
  void join_leads(const Block& block);
  void leave_out_frozen(const Block& block);
  template <int Sign>
  void enrol(const Site& site, HostIndex index, std::uint32_t turn);
  [[nodiscard]] std::uint32_t turn_of(TypeIndex type) const { return upwards_ ? type : types_ - 1 - type; }

  std::uint32_t types_;
  PerSite<std::uint16_t> bins_;  ///< By type, and within a type by number of neighbours.
  PerSite<HostIndex> host_of_;
  PerSite<float> log_density_;

  std::vector<std::uint32_t> terms_;
  double scale_ = 1;
  float alone_ = 0;
  float power_ = 1;

  std::vector<std::uint32_t> bin_ends_;
  std::vector<std::span<Guest>> guests_by_type_;
  std::vector<Guest> guests_;
  std::vector<Host> hosts_;
  std::vector<Offer> offers_;
  std::vector<std::uint64_t> lowest_;
  Shortlist<Guest*> lifted_;
  Shortlist<std::uint32_t> movers_;
  Location origin_;
  std::uint32_t host_count_ = 1;
  bool upwards_ = true;
  std::uint32_t turn_ = 0;
};

}  // namespace compclust

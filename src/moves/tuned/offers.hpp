#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "moves/block.hpp"

namespace compclust {

/// A position among a block's guests, and among their hosts: each guest has the host of its own number.
using LocalIndex = std::uint32_t;
/// The empty host, which stands for being alone. It offers nothing and is never taken.
inline constexpr LocalIndex no_host = 0;

/// What a cluster offers to a point that might join it, in one 16-byte load. Its numbers are rough: they only
/// shape a proposal, which an exact test then corrects.
struct alignas(16) Offer {
  /// The logarithm of a weight of zero.
  static constexpr float closed = -0x1p127F;

  float x = 0;  ///< The centre, in the coordinates of the block.
  float y = 0;
  /// A float whose lowest bits hold a whole number. Each kind of offers says what they mean.
  std::uint32_t terms = std::bit_cast<std::uint32_t>(closed);
  LocalIndex host = no_host;
};

/// The offers of a block's hosts, and what a guest weighs them against.
class OfferTable {
 public:
  void open(Location origin, std::size_t hosts) {
    origin_ = origin;
    if (hosts > offers_.size()) offers_.resize(hosts);
  }
  void withhold(LocalIndex host) { offers_[host].terms = Offer{}.terms; }

  [[nodiscard]] const Offer* data() const { return offers_.data(); }
  [[nodiscard]] float scaled_x(double x) const { return static_cast<float>((x - origin_.x) * scale_); }
  [[nodiscard]] float scaled_y(double y) const { return static_cast<float>((y - origin_.y) * scale_); }
  [[nodiscard]] float power() const { return power_; }

 protected:
  explicit OfferTable(const Block& block);

  [[nodiscard]] float log_density(SiteIndex site) const {
    return log_density_.values.empty() ? 0 : power_ * log_density_[site];
  }

  // NOLINTBEGIN(readability-identifier-naming): the two kinds of offers share these
  std::vector<Offer> offers_;
  double scale_ = 1;
  float power_ = 1;
  // NOLINTEND(readability-identifier-naming)

 private:
  PerSite<float> log_density_;
  Location origin_;
};

/// Under the paper's model. The terms are log2 of the odds of joining at the centroid. Their lowest byte is
/// the pull, pull_steps s / (s + 1), which multiplies the squared distance.
class PlainOffers : public OfferTable {
 public:
  using Summary = ClusterSummary;

  explicit PlainOffers(const Block& block)
      : OfferTable(block), terms_(block.model().types() + 1, Offer{}.terms) {}

  void prepare(const ClusterFactor& factor);
  void post(LocalIndex host, const Summary& members) {
    const Location centre = members.centroid();
    offers_[host] = {scaled_x(centre.x), scaled_y(centre.y), terms_[members.size], host};
  }
  void renew(LocalIndex host, const Summary& members) { offers_[host].terms = terms_[members.size]; }

  /// The log2 weight of standing alone, on the scale of the offers.
  [[nodiscard]] float log_weight_alone(SiteIndex site, std::size_t /*type*/) const {
    return alone_ + log_density(site);
  }

 private:
  /// Divisible by s + 1 for the commonest sizes, and below 256.
  static constexpr double pull_steps = 240;

  std::vector<std::uint32_t> terms_;
  float alone_ = 0;
};

/// Under the flexible model. The terms are the variance of the centre. Their lowest bits are the host's kind:
/// its set of types under learnt marks, and else its size. A second offer has z and its variance.
class FlexibleOffers : public OfferTable {
 public:
  using Summary = FlexibleSummary;
  static constexpr std::uint32_t kinds = 1024;

  explicit FlexibleOffers(const Block& block);

  void prepare(const ClusterFactor& factor);
  void open(Location origin, std::size_t hosts) {
    OfferTable::open(origin, hosts);
    if (has_z()) z_offers_.resize(offers_.size());
  }
  void post(LocalIndex host, const Summary& members) {
    offers_[host] = {scaled_x(members.centre.mean.x), scaled_y(members.centre.mean.y), terms_of(members),
                     host};
    if (has_z()) z_offers_[host] = {scaled_z(members.centre.z), scaled_z_variance(members.centre.z_variance)};
  }
  /// The empty host is of kind 0, which stays closed.
  void renew(LocalIndex host, const Summary& members) { offers_[host].terms = terms_of(members); }

  [[nodiscard]] bool has_z() const { return z_unit_ > 0; }
  [[nodiscard]] const Offer* z_data() const { return z_offers_.data(); }
  [[nodiscard]] float scaled_z(double z) const {
    return static_cast<float>((z - z_origin_) * root_half_log2e / z_unit_);
  }
  [[nodiscard]] float scaled_variance(double variance) const { return bounded(variance * per_squared_unit_); }
  [[nodiscard]] float scaled_z_variance(double variance) const {
    return bounded(variance / (z_unit_ * z_unit_));
  }
  /// By kind of host, the log2 odds that a point of this type joins, but for the normal density of its gap.
  [[nodiscard]] const float* levels(std::size_t type) const {
    return &levels_[learns_marks_ ? type * kinds : 0];
  }
  [[nodiscard]] float log_weight_alone(SiteIndex site, std::size_t type) const {
    return alone_[type] + log_density(site);
  }

 private:
  /// With lengths scaled by this, a squared gap over a variance is the exponent to base 2.
  static constexpr double root_half_log2e = 0.8493218002880191;

  static float bounded(double variance) { return static_cast<float>(std::clamp(variance, 1e-15, 1e15)); }
  [[nodiscard]] std::uint32_t terms_of(const Summary& members) const {
    return (std::bit_cast<std::uint32_t>(scaled_variance(members.centre.variance)) & ~(kinds - 1)) |
           (learns_marks_ ? members.types : members.size);
  }

  bool learns_marks_;
  double per_squared_unit_;
  double z_unit_ = 0;
  double z_origin_ = 0;
  std::vector<Offer> z_offers_;
  std::vector<float> levels_;
  std::vector<float> alone_;
};

}  // namespace compclust

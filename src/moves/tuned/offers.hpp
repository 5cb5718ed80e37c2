#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "moves/block.hpp"

namespace compclust {

/// What a site's cluster offers to a point that might join it, in one 16-byte load. Its numbers are rough:
/// they only shape a proposal, which an exact test then corrects.
struct alignas(16) Offer {
  float x;  ///< The centroid, in the coordinates of Offers::place().
  float y;
  /// A float: log2 of the odds of joining at the centroid, shared among the members.
  /// Its lowest byte holds the pull, 240 s / (s + 1), which multiplies the squared distance.
  std::uint32_t terms;
  /// Bit (type mod 32) is set for each type of the present group that may join. Zero unless the site is free.
  std::uint32_t vacancies;

  [[nodiscard]] float log_weight(float from_x, float from_y) const {
    const float squared = (x - from_x) * (x - from_x) + (y - from_y) * (y - from_y);
    return std::bit_cast<float>(terms) - static_cast<float>(terms & 0xFF) * squared;
  }
};

/// The offers of a block's free sites to one group of 32 types at a time.
class Offers {
 public:
  explicit Offers(const Block& block);

  void prepare(const ClusterFactor& factor);
  void post_all(const Block& block, std::uint32_t group);
  /// After a move, for the cluster of `member`.
  void repost(const Block& block, SiteIndex member) {
    const Offer offer = of_cluster(block, member);
    block.for_each_member(member, [&](SiteIndex index) { offers_[index] = offer; });
  }
  void withdraw_all(const Block& block);

  [[nodiscard]] const Offer& operator[](SiteIndex index) const { return offers_[index]; }

  /// The offer of these points, with no vacancy marked.
  [[nodiscard]] Offer place(const Moments& cluster) const {
    const Location centre = cluster.centroid();
    return {static_cast<float>((centre.x - origin_.x) * scale_),
            static_cast<float>((centre.y - origin_.y) * scale_), terms_[cluster.size], 0};
  }

  /// The log2 weight of standing alone, on the scale of Offer::log_weight().
  [[nodiscard]] float log_weight_alone(SiteIndex index) const {
    return log_density_.values.empty() ? alone_ : alone_ + power_ * log_density_[index];
  }

 private:
  [[nodiscard]] Offer of_cluster(const Block& block, SiteIndex member) const {
    Offer offer = place(block.moments(member));
    offer.vacancies = ~(one_group_ ? block.type_bits(member) : types_in_group(block, member));
    return offer;
  }
  [[nodiscard]] std::uint32_t types_in_group(const Block& block, SiteIndex member) const;

  SiteRing<Offer> offers_;
  PerSite<float> log_density_;
  std::vector<std::uint32_t> terms_;
  bool one_group_;
  std::uint32_t group_ = 0;
  Location origin_;
  double scale_ = 1;
  float alone_ = 0;
  float power_ = 1;
};

}  // namespace compclust

#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "compclust/spatial/window.hpp"
#include "spatial/site_map.hpp"

namespace compclust {

/// 1/s for every cluster size, and 0 for an empty one.
inline constexpr auto reciprocals = [] {
  std::array<double, 2 * max_types + 1> values{};
  for (std::size_t size = 1; size < values.size(); ++size) values[size] = 1 / static_cast<double>(size);
  return values;
}();

/// The size and coordinate sums of a set of points, which may be empty.
struct Moments {
  double sum_x = 0;
  double sum_y = 0;
  std::uint32_t size = 0;

  static Moments of(const Site& site) { return {site.x, site.y, 1}; }
  [[nodiscard]] Location centroid() const { return {sum_x * reciprocals[size], sum_y * reciprocals[size]}; }

  friend Moments operator+(const Moments& a, const Moments& b) {
    return {a.sum_x + b.sum_x, a.sum_y + b.sum_y, a.size + b.size};
  }
  friend Moments operator-(const Moments& a, const Moments& b) {
    return {a.sum_x - b.sum_x, a.sum_y - b.sum_y, a.size - b.size};
  }
};

/// δ²(A ∪ B) - δ²(A) - δ²(B).
inline double joining_spread(const Moments& a, const Moments& b) {
  const Location from = a.centroid();
  const Location to = b.centroid();
  const double squared = (from.x - to.x) * (from.x - to.x) + (from.y - to.y) * (from.y - to.y);
  return a.size * b.size * reciprocals[a.size + b.size] * squared;
}

/// Some or all of a cluster's members.
class Part {
 public:
  void clear() { moments_ = {}; }
  void add(SiteIndex index, const Site& site) {
    members_[moments_.size] = index;
    moments_ = moments_ + Moments::of(site);
  }

  [[nodiscard]] const Moments& moments() const { return moments_; }
  [[nodiscard]] std::uint32_t size() const { return moments_.size; }
  [[nodiscard]] bool empty() const { return moments_.size == 0; }
  [[nodiscard]] std::span<const SiteIndex> members() const { return {members_.data(), moments_.size}; }

 private:
  Moments moments_;
  std::array<SiteIndex, max_types> members_{};
};

/// Whether two parts may share a cluster: no type twice, and no two members r_max or more apart.
inline bool can_join(const SiteMap& sites, std::span<const SiteIndex> a, std::span<const SiteIndex> b) {
  for (const SiteIndex one : a) {
    for (const SiteIndex other : b) {
      if (!sites.are_neighbours(one, other)) return false;
    }
  }
  return true;
}

inline bool can_join(const SiteMap& sites, const Part& a, const Part& b) {
  return can_join(sites, a.members(), b.members());
}

/// The move behind all others: clusters a1 ∪ b1 and a2 ∪ b2 become a1 ∪ b2 and a2 ∪ b1.
/// With parts left empty it is a split, a merge or the transfer of a point.
struct Exchange {
  Part a1;
  Part b1;
  Part a2;
  Part b2;

  void clear() {
    a1.clear();
    b1.clear();
    a2.clear();
    b2.clear();
  }
};

}  // namespace compclust

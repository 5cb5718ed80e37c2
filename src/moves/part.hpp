#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "compclust/spatial/window.hpp"
#include "spatial/site_map.hpp"

namespace compclust {

/// Some or all of a cluster's members.
class Part {
 public:
  void clear() { size_ = 0; }
  void add(SiteIndex index) { members_[size_++] = index; }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::span<const SiteIndex> members() const { return {members_.data(), size_}; }

 private:
  std::uint32_t size_ = 0;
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

inline bool is_admissible(const SiteMap& sites, const Part& cluster) {
  const std::span<const SiteIndex> members = cluster.members();
  for (std::size_t at = 1; at < members.size(); ++at) {
    if (!can_join(sites, members.subspan(at, 1), members.first(at))) return false;
  }
  return true;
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

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "spatial/site.hpp"

namespace compclust {

/// All that the model needs of a point, for a rank that may not hold it.
struct Member {
  Site site;
  Measurement measurement;
};

/// A partition in which nearly every point is alone, as a list of its other clusters. Each has a first
/// member, its anchor, from which it might have been born.
class SparsePartition {
 public:
  struct Terms {
    /// All the other members are among the anchor's nearest 2^level neighbours.
    std::uint32_t level = 0;
    double spread = 0;  ///< These two are against its members as singletons.
    double density_ratio = 1;
  };

  SparsePartition(std::size_t points, std::size_t types) : is_clustered_(points), by_size_(types + 1) {}

  [[nodiscard]] std::size_t largest_size() const { return by_size_.size() - 1; }
  [[nodiscard]] std::size_t count(std::size_t size) const { return by_size_[size].terms.size(); }
  /// The points less the clusters.
  [[nodiscard]] std::size_t merges() const { return merges_; }
  [[nodiscard]] bool is_alone(PointNumber number) const { return !is_clustered_[number]; }
  [[nodiscard]] std::span<const Member> members(std::size_t size, std::size_t at) const {
    return std::span(by_size_[size].members).subspan(at * size, size);
  }
  [[nodiscard]] std::span<const Terms> terms(std::size_t size) const { return by_size_[size].terms; }

  void for_each_cluster(auto visit) const {
    for (std::size_t size = 2; size < by_size_.size(); ++size) {
      for (std::size_t at = 0; at < count(size); ++at) visit(members(size, at));
    }
  }

  void add(std::span<const Member> cluster, const Terms& terms) {
    Clusters& clusters = by_size_[cluster.size()];
    for (const Member& member : cluster) {
      clusters.members.push_back(member);
      is_clustered_[member.site.number] = true;
    }
    clusters.terms.push_back(terms);
    merges_ += cluster.size() - 1;
  }
  /// The last of its size takes its place.
  void remove(std::size_t size, std::size_t at) {
    Clusters& clusters = by_size_[size];
    for (std::size_t place = (at + 1) * size; place-- > at * size; clusters.members.pop_back()) {
      is_clustered_[clusters.members[place].site.number] = false;
      clusters.members[place] = clusters.members.back();
    }
    clusters.terms[at] = clusters.terms.back();
    clusters.terms.pop_back();
    merges_ -= size - 1;
  }
  void clear() {
    for (std::size_t size = 2; size < by_size_.size(); ++size) {
      while (count(size) > 0) remove(size, count(size) - 1);
    }
  }

 private:
  struct Clusters {
    std::vector<Member> members;
    std::vector<Terms> terms;
  };

  std::vector<bool> is_clustered_;
  std::vector<Clusters> by_size_;
  std::size_t merges_ = 0;
};

}  // namespace compclust

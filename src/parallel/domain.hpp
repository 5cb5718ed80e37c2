#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "parallel/decomposition.hpp"
#include "parallel/layout.hpp"
#include "spatial/pattern_info.hpp"
#include "spatial/site_map.hpp"

namespace compclust {

/// How the plane is cut up. It depends on the data and the options, never on the ranks.
struct Geometry {
  CellGrid grid;
  double radius = 0;
  double longest_link = 0;  ///< The radius, or less where the whole pattern is narrower.
  int block_side = 4;
  std::uint64_t neighbour_limit = 0;  ///< On the sum of all points' neighbours.
};

/// The relative time that so many points with so many neighbours in all take in a sweep.
constexpr std::uint64_t work_of(std::uint64_t points, std::uint64_t neighbours) {
  return 8 * points + neighbours;
}

/// On that scale, a cell's share of opening and closing a block. It tells where the points are sparse.
constexpr std::uint64_t work_a_cell(int block_side) {
  return 256 / (static_cast<std::uint64_t>(block_side) * static_cast<std::uint64_t>(block_side));
}

/// Some sites, with a measurement for each if the pattern has any.
struct SiteShare {
  std::vector<Site> sites;
  std::vector<Measurement> measurements{};
};

/// One rank's region of the pattern, with a halo deep enough for every block that it may be given.
class Domain {
 public:
  /// Collective over the subteam, whose ranks give any shares of the sites.
  /// Throws InputError when the points have more neighbours than the limit.
  Domain(const Communicator& subteam, const Geometry& geometry, SiteShare share);

  [[nodiscard]] const Communicator& subteam() const { return subteam_; }
  [[nodiscard]] const Geometry& geometry() const { return geometry_; }
  [[nodiscard]] const SiteMap& sites() const { return sites_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const CellBox& region() const { return decomposition_.region(subteam_.rank()); }
  /// A rank's region and halo.
  [[nodiscard]] CellBox held_by(int rank) const;
  [[nodiscard]] bool owns(SiteIndex index) const {
    return region().contains(geometry_.grid.cell_of(sites_[index]));
  }

  /// The held sites with numbers from `first` up to but not including `last`, in order of number.
  [[nodiscard]] std::span<const SiteIndex> numbered(PointNumber first, std::uint64_t last) const;
  [[nodiscard]] std::vector<Site> owned_sites() const;
  [[nodiscard]] SiteShare owned_share() const;
  /// The work of a sweep over these cells.
  [[nodiscard]] std::uint64_t work_in(const CellBox& cells) const;

  /// Collective. Takes a label or a measurement for each site of `share` to every rank that holds the site.
  template <class Value>
  [[nodiscard]] PerSite<Value> deliver(std::span<const Site> share, const std::vector<Value>& values) const;

 private:
  template <class Record, class Make>
  std::vector<Record> send_to_holders(std::span<const Site> share, Make make) const;
  [[nodiscard]] SiteMap gather_sites(std::vector<Site> share) const;
  [[nodiscard]] std::vector<std::uint32_t> count_neighbours() const;
  void balance();

  Communicator subteam_;
  Geometry geometry_;
  Decomposition decomposition_;
  SiteMap sites_;
  std::vector<SiteIndex> by_number_;
};

/// Collective. Gives every subteam the whole pattern, in shares among its ranks.
SiteShare share_with_subteams(const Layout& layout, const PointSlice& slice);

}  // namespace compclust

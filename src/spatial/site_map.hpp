#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "spatial/cell_grid.hpp"
#include "spatial/site.hpp"

namespace compclust {

/// The sites in a box of cells, sorted by row of cells and then by x, each with its neighbours: the sites
/// of their group and of other types nearer than the radius.
class SiteMap {
 public:
  /// Sorts the sites, which must lie in `held`. They have no neighbours until connect().
  SiteMap(std::vector<Site> sites, const CellGrid& grid, const CellBox& held, double radius);
  /// A whole pattern, connected.
  static SiteMap of(const std::vector<Point>& points, double radius,
                    std::span<const Measurement> measurements = {});

  /// Each site's number of neighbours, or nothing once their sum passes `limit`.
  [[nodiscard]] std::vector<std::uint32_t> count_neighbours(std::uint64_t limit) const;
  /// Lists the neighbours, given the result of count_neighbours().
  void connect(std::vector<std::uint32_t> counts);

  void set_measurements(PerSite<Measurement> measurements) { measurements_ = std::move(measurements); }
  [[nodiscard]] bool has_measurements() const { return !measurements_.values.empty(); }
  [[nodiscard]] Measurement measurement(SiteIndex index) const {
    return has_measurements() ? measurements_[index] : Measurement{};
  }

  [[nodiscard]] std::size_t size() const { return sites_.size(); }
  [[nodiscard]] SiteRange all() const { return {0, static_cast<std::uint32_t>(sites_.size())}; }
  [[nodiscard]] const Site& operator[](SiteIndex index) const { return sites_[offset(index)]; }
  [[nodiscard]] const CellGrid& grid() const { return grid_; }
  [[nodiscard]] const CellBox& held() const { return held_; }
  [[nodiscard]] double radius() const { return radius_; }

  [[nodiscard]] std::uint32_t most_neighbours() const { return most_neighbours_; }

  /// Nearest first, ties by index.
  [[nodiscard]] std::span<const SiteIndex> neighbours(SiteIndex index) const {
    const std::uint32_t* first = &first_neighbour_[offset(index)];
    return {neighbours_.data() + first[0], first[1] - first[0]};
  }

  /// Where a site's neighbours start when all lists lie end to end; for one past the last site, their length.
  [[nodiscard]] std::uint32_t list_start(SiteIndex index) const { return first_neighbour_[offset(index)]; }

  /// For two sites of one group.
  [[nodiscard]] bool are_neighbours(SiteIndex a, SiteIndex b) const {
    return (*this)[a].type != (*this)[b].type && squared_distance((*this)[a], (*this)[b]) < radius_ * radius_;
  }

  /// The sites in one row of `box`, which must lie within held().
  [[nodiscard]] SiteRange row(const CellBox& box, int row) const {
    const std::size_t start = static_cast<std::size_t>(row - held_.row0) * held_.columns();
    return {cell_start_[start + (box.column0 - held_.column0)],
            cell_start_[start + (box.column1 - held_.column0)]};
  }

  template <class Visit>
  void for_each_in(const CellBox& box, Visit visit) const {
    for (int at = box.row0; at < box.row1; ++at) {
      for (const SiteIndex index : row(box, at)) visit(index);
    }
  }

  /// For each site in turn, the nearest of its group and its own type within the radius: at most `count`.
  void for_each_nearest_of_type(
      std::size_t count, const std::function<void(SiteIndex, std::span<const SiteIndex>)>& visit) const;

  [[nodiscard]] std::size_t count_in(const CellBox& box) const;
  /// The most sites in any `rows` consecutive rows of cells.
  [[nodiscard]] std::size_t widest_band(int rows) const;

 private:
  enum class Types : std::uint8_t { others, own };
  template <Types Wanted, class Visit>
  void for_each_neighbourhood(Visit visit) const;

  std::vector<Site> sites_;
  PerSite<Measurement> measurements_;
  CellGrid grid_;
  CellBox held_;
  double radius_;
  std::uint32_t most_neighbours_ = 0;
  std::vector<std::uint32_t> cell_start_;
  std::vector<std::uint32_t> first_neighbour_;
  std::vector<SiteIndex> neighbours_;
};

/// Of each of so many groups. One with no point has bounds that are infinite and inside out.
std::vector<Extent> extents_of(std::span<const Point> points, std::size_t groups);

}  // namespace compclust

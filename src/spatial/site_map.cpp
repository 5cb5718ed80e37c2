#include "spatial/site_map.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>
#include <utility>

#include "compclust/error.hpp"

namespace compclust {

namespace {

using Candidate = std::pair<double, SiteIndex>;

/// The sites of one row whose x is within the radius of a site that moves east along it or next to it.
struct SlidingRange {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  std::uint32_t row_end = 0;

  void advance(const std::vector<Site>& sites, double x, double radius) {
    while (first < row_end && x - sites[first].x >= radius) ++first;
    while (last < row_end && sites[last].x - x < radius) ++last;
  }
};

/// Squared distances are about evenly spread, so a pass of buckets leaves a long list all but sorted.
class CandidateSorter {
 public:
  std::span<const Candidate> sorted(std::span<Candidate> found) {
    constexpr std::size_t short_list = 16;
    const double furthest =
        found.size() > short_list ? std::ranges::max(found, {}, &Candidate::first).first : 0;
    const double scale = static_cast<double>(2 * found.size()) / furthest;
    if (!std::isfinite(scale)) return sorted_in_place(found);
    const auto bucket = [&](const Candidate& each) { return static_cast<std::size_t>(each.first * scale); };
    ends_.assign(2 * found.size() + 1, 0);
    std::uint32_t fullest = 0;
    for (const Candidate& each : found) fullest = std::max(fullest, ++ends_[bucket(each)]);
    if (fullest > short_list) return sorted_in_place(found);
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), 0U);
    dealt_.resize(found.size());
    for (const Candidate& each : found) dealt_[ends_[bucket(each)]++] = each;
    for (std::size_t next = 1; next < dealt_.size(); ++next) {
      for (std::size_t at = next; at > 0 && dealt_[at] < dealt_[at - 1]; --at)
        std::swap(dealt_[at], dealt_[at - 1]);
    }
    return dealt_;
  }

 private:
  static std::span<const Candidate> sorted_in_place(std::span<Candidate> found) {
    std::ranges::sort(found);
    return found;
  }

  std::vector<std::uint32_t> ends_;
  std::vector<Candidate> dealt_;
};

}  // namespace

SiteMap::SiteMap(std::vector<Site> sites, const CellGrid& grid, const CellBox& held, double radius)
    : sites_(sites.size()), grid_(grid), held_(held), radius_(radius) {
  const auto position = [&](const Site& site) {
    const Cell cell = grid.cell_of(site);
    return static_cast<std::size_t>(cell.row - held.row0) * held.columns() + (cell.column - held.column0);
  };
  cell_start_.assign(static_cast<std::size_t>(held.rows()) * held.columns() + 1, 0);
  for (const Site& site : sites) ++cell_start_[position(site)];
  std::partial_sum(cell_start_.begin(), cell_start_.end(), cell_start_.begin());
  for (const Site& site : sites) sites_[--cell_start_[position(site)]] = site;
  sites = std::vector<Site>();
  for (std::size_t cell = 0; cell + 1 < cell_start_.size(); ++cell) {
    std::sort(sites_.begin() + cell_start_[cell], sites_.begin() + cell_start_[cell + 1],
              [](const Site& a, const Site& b) { return std::tie(a.x, a.number) < std::tie(b.x, b.number); });
  }
}

SiteMap SiteMap::of(const std::vector<Point>& points, double radius,
                    std::span<const Measurement> measurements) {
  std::vector<Site> sites;
  sites.reserve(points.size());
  for (const Point& point : points) sites.push_back(site_of(point, sites.size()));
  const CellGrid grid(extents_of(points, std::ranges::max(points, {}, &Point::group).group + 1), radius, 2);
  SiteMap map(std::move(sites), grid, grid.cells(), radius);
  std::vector<std::uint32_t> counts = map.count_neighbours(std::numeric_limits<std::int32_t>::max());
  if (counts.size() != points.size())
    throw InputError("the points have too many neighbours; give a smaller --r-max");
  map.connect(std::move(counts));
  if (!measurements.empty()) {
    for (const Site& site : map.sites_) map.measurements_.values.push_back(measurements[site.number]);
  }
  return map;
}

/// Calls visit(site, those within the radius in no order) for each site in turn, until that returns false.
template <SiteMap::Types Wanted, class Visit>
void SiteMap::for_each_neighbourhood(Visit visit) const {
  std::vector<Candidate> found;
  for (int at = held_.row0; at < held_.row1; ++at) {
    std::array<SlidingRange, 3> near{};
    GroupIndex group = max_groups;
    for (const SiteIndex index : row(held_, at)) {
      const Site& site = (*this)[index];
      if (site.group != group) {
        group = site.group;
        near = {};
        const CellBox cells = grid_.cells_of(group).within(held_);
        for (int other = std::max(at - 1, cells.row0); other < std::min(at + 2, cells.row1); ++other) {
          const SiteRange range = row(cells, other);
          near[other - at + 1] = {range.first, range.first, range.last};
        }
      }
      std::size_t count = 0;
      for (SlidingRange& range : near) {
        range.advance(sites_, site.x, radius_);
        found.resize(std::max(found.size(), count + (range.last - range.first)));
        for (std::uint32_t other = range.first; other < range.last; ++other) {
          const double distance = squared_distance(site, sites_[other]);
          found[count] = {distance, SiteIndex{other}};
          count += static_cast<int>(distance < radius_ * radius_) &
                   static_cast<int>((sites_[other].type == site.type) == (Wanted == Types::own));
        }
      }
      if (!visit(index, std::span(found).first(count))) return;
    }
  }
}

std::vector<std::uint32_t> SiteMap::count_neighbours(std::uint64_t limit) const {
  std::vector<std::uint32_t> counts;
  counts.reserve(sites_.size() + 1);
  std::uint64_t total = 0;
  for_each_neighbourhood<Types::others>([&](SiteIndex, std::span<Candidate> found) {
    counts.push_back(static_cast<std::uint32_t>(found.size()));
    total += found.size();
    return total <= limit;
  });
  if (total > limit) counts.clear();
  return counts;
}

void SiteMap::connect(std::vector<std::uint32_t> counts) {
  first_neighbour_ = std::move(counts);
  first_neighbour_.push_back(0);
  most_neighbours_ = std::ranges::max(first_neighbour_);
  std::exclusive_scan(first_neighbour_.begin(), first_neighbour_.end(), first_neighbour_.begin(), 0U);
  neighbours_.reserve(first_neighbour_.back());
  CandidateSorter sorter;
  for_each_neighbourhood<Types::others>([&](SiteIndex, std::span<Candidate> found) {
    for (const Candidate& candidate : sorter.sorted(found)) neighbours_.push_back(candidate.second);
    return true;
  });
}

void SiteMap::for_each_nearest_of_type(
    std::size_t count, const std::function<void(SiteIndex, std::span<const SiteIndex>)>& visit) const {
  std::vector<SiteIndex> nearest;
  for_each_neighbourhood<Types::own>([&](SiteIndex index, std::span<Candidate> found) {
    const auto others = std::remove(found.begin(), found.end(), Candidate{0, index});
    const auto last =
        std::min(found.begin() + static_cast<std::ptrdiff_t>(std::min(count, found.size())), others);
    std::partial_sort(found.begin(), last, others);
    nearest.clear();
    for (const Candidate& candidate : std::span(found.begin(), last)) nearest.push_back(candidate.second);
    visit(index, nearest);
    return true;
  });
}

std::size_t SiteMap::count_in(const CellBox& box) const {
  std::size_t count = 0;
  for (int at = box.row0; at < box.row1; ++at) count += row(box, at).size();
  return count;
}

std::size_t SiteMap::widest_band(int rows) const {
  std::uint32_t widest = 0;
  for (int at = held_.row0; at < held_.row1; ++at) {
    widest = std::max(widest, row(held_, std::min(at + rows, held_.row1) - 1).last - row(held_, at).first);
  }
  return widest;
}

std::vector<Extent> extents_of(std::span<const Point> points, std::size_t groups) {
  constexpr double far = std::numeric_limits<double>::infinity();
  std::vector<Extent> extents(groups, {{far, far, -far, -far}});
  for (const Point& point : points) {
    auto& [box, count] = extents[point.group];
    box = {std::min(box.x0, point.x), std::min(box.y0, point.y), std::max(box.x1, point.x),
           std::max(box.y1, point.y)};
    ++count;
  }
  return extents;
}

}  // namespace compclust

#include "sampler/plan/first_offsets.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "model/type_set.hpp"
#include "spatial/hashing.hpp"

namespace compclust {
namespace {

/// Enough to show a peak, and sorted in a fraction of a second.
constexpr double most_displacements = 1.5e6;

/// The points that displacements start from, numbered by their places here.
struct Anchors {
  std::vector<Site> sites;
  std::vector<double> z;
};

double z_in(const PointSlice& slice, std::size_t row) {
  return slice.measurements.empty() ? 0 : slice.measurements[row].z;
}

/// About as many of each type, so that a rare type has all its points among them.
Anchors choose_anchors(const Communicator& world, const PointSlice& slice, const PatternInfo& pattern,
                       double each_type) {
  Anchors anchors;
  for (std::size_t row = 0; row < slice.points.size(); ++row) {
    const Point& point = slice.points[row];
    if (static_cast<double>(scramble(~(slice.first + row))) * 0x1p-64 *
            static_cast<double>(pattern.type_counts[point.type]) >=
        each_type)
      continue;
    anchors.sites.push_back(site_of(point, 0));
    anchors.z.push_back(z_in(slice, row));
  }
  anchors = {world.all_gather(anchors.sites), world.all_gather(anchors.z)};
  for (PointNumber number = 0; Site & site : anchors.sites) site.number = number++;
  return anchors;
}

/// From the anchors of the rarer type of each pair to this rank's points of the other.
std::vector<Displacement> displacements_from(const Anchors& anchors, const CellGrid& grid,
                                             const PointSlice& slice, const PatternInfo& pattern,
                                             double reach) {
  const SiteMap map(anchors.sites, grid, grid.cells(), reach);
  const auto rarity = [&](std::size_t type) { return std::pair(pattern.type_counts[type], type); };
  std::vector<Displacement> found;
  for (std::size_t row = 0; row < slice.points.size(); ++row) {
    const Site site = site_of(slice.points[row], row);
    map.for_each_in(
        CellBox::around(grid.cell_of(site), 1).within(grid.cells_of(site.group)), [&](SiteIndex index) {
          const Site& anchor = map[index];
          const Location gap = site - anchor;
          if (std::max(std::abs(gap.x), std::abs(gap.y)) >= reach || rarity(anchor.type) >= rarity(site.type))
            return;
          found.push_back({static_cast<TypeIndex>(anchor.type), slice.points[row].type,
                           static_cast<float>(gap.x / reach), static_cast<float>(gap.y / reach),
                           static_cast<float>(z_in(slice, row) - anchors.z[anchor.number]), anchor.number});
        });
  }
  return found;
}

}  // namespace

Registration find_first_offsets(const Communicator& world, const PointSlice& slice, const RunHeader& run,
                                const GeometryPlanner& planner) {
  if (run.priors.offsets == Offsets::none) return {};
  const PatternInfo& pattern = run.pattern;
  const std::size_t types = pattern.types.size();
  const double most = run.priors.offset_max;
  // Two types may be out in opposite directions, unless one of them is the first.
  const double reach = types == 2 ? most : 2 * most;
  const double around = planner.neighbours_within(2 * std::numbers::inv_sqrtpi * reach);
  const double points = pattern.point_count;
  const double each_type =
      std::clamp(2 * most_displacements / (static_cast<double>(types) * around), 1.0, 20'000.0);
  const Anchors anchors = choose_anchors(world, slice, pattern, each_type);
  const CellGrid grid =
      planner.cells(reach, std::max(1.0, static_cast<double>(anchors.sites.size())) / points, 1);
  std::vector<Displacement> displacements =
      world.gather(displacements_from(anchors, grid, slice, pattern, reach));

  Registration found;
  world.on_root([&] {
    AnchorPoints starts{{}, pattern.area() / (reach * reach)};
    starts.points.reserve(anchors.sites.size());
    for (const Site& site : anchors.sites)
      starts.points.push_back(
          {site.x / reach, site.y / reach, static_cast<TypeIndex>(site.type), site.group});
    found =
        register_types(std::move(displacements), starts, types, 1, alphabetical_order(pattern.types).front());
  });
  world.broadcast(found.offsets);
  world.broadcast(found.z_offsets);
  world.broadcast(found.width);
  found.width *= reach;
  const auto allowed = [&](double offset) { return std::clamp(offset, -0.999 * most, 0.999 * most); };
  for (Location& offset : found.offsets) offset = {allowed(offset.x * reach), allowed(offset.y * reach)};
  for (double& offset : found.z_offsets) offset = allowed(offset);
  return found;
}

}  // namespace compclust

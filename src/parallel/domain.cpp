#include "parallel/domain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "compclust/error.hpp"

namespace compclust {

namespace {

/// Sites travel in rounds of this many from each rank, which bounds the buffers.
constexpr std::size_t sites_a_round = 1 << 18;

template <class Value>
struct Numbered {
  PointNumber number;
  Value value;
};

}  // namespace

Domain::Domain(const Communicator& subteam, const Geometry& geometry, SiteShare share)
    : subteam_(subteam),
      geometry_(geometry),
      decomposition_(subteam, geometry.grid, share.sites, {}),
      sites_(gather_sites(share.measurements.empty() ? std::move(share.sites) : std::vector(share.sites))) {
  if (subteam_.size() > 1) balance();
  sites_.connect(count_neighbours());
  by_number_.reserve(sites_.size());
  std::vector<std::uint64_t> keys;
  keys.reserve(sites_.size());
  for (const SiteIndex index : sites_.all())
    keys.push_back(std::uint64_t{sites_[index].number} << 32 | offset(index));
  std::ranges::sort(keys);
  for (const std::uint64_t key : keys) by_number_.push_back(SiteIndex{static_cast<std::uint32_t>(key)});
  if (subteam_.any(!share.measurements.empty()))
    sites_.set_measurements(deliver(share.sites, share.measurements));
}

CellBox Domain::held_by(int rank) const {
  return decomposition_.region(rank)
      .widened(BlockGrid::reach(geometry_.block_side))
      .within(geometry_.grid.cells());
}

template <class Record, class Make>
std::vector<Record> Domain::send_to_holders(std::span<const Site> share, Make make) const {
  const auto for_each_holder = [&](const Site& site, auto visit) {
    decomposition_.for_each_rank_in(
        CellBox::around(geometry_.grid.cell_of(site), BlockGrid::reach(geometry_.block_side)), visit);
  };
  std::vector<std::int64_t> totals(subteam_.size());
  for (const Site& site : share) for_each_holder(site, [&](int rank) { ++totals[rank]; });
  subteam_.sum(totals);
  std::vector<Record> incoming;
  incoming.reserve(totals[subteam_.rank()]);

  const auto longest = static_cast<std::size_t>(subteam_.max(static_cast<double>(share.size())));
  for (std::size_t first = 0; first < longest; first += sites_a_round) {
    std::vector<std::vector<Record>> outgoing(subteam_.size());
    for (std::size_t at = first; at < std::min(first + sites_a_round, share.size()); ++at) {
      for_each_holder(share[at], [&](int rank) { outgoing[rank].push_back(make(at)); });
    }
    subteam_.all_to_all(outgoing, incoming);
  }
  return incoming;
}

SiteMap Domain::gather_sites(std::vector<Site> share) const {
  if (subteam_.size() > 1) share = send_to_holders<Site>(share, [&](std::size_t at) { return share[at]; });
  return {std::move(share), geometry_.grid, held_by(subteam_.rank()), geometry_.radius};
}

std::vector<std::uint32_t> Domain::count_neighbours() const {
  std::vector<std::uint32_t> counts = sites_.count_neighbours(
      std::min<std::uint64_t>(geometry_.neighbour_limit, std::numeric_limits<std::uint32_t>::max() / 2));
  const bool gave_up = subteam_.any(counts.size() != sites_.size());
  std::int64_t owned = 0;
  if (!gave_up) sites_.for_each_in(region(), [&](SiteIndex index) { owned += counts[offset(index)]; });
  if (gave_up || static_cast<std::uint64_t>(subteam_.sum(owned)) > geometry_.neighbour_limit) {
    throw InputError(
        fmt::format("too many pairs of points lie within r_max = {:g} of each other (the limit is {} pairs, "
                    "and 10^9 a rank); "
                    "give a smaller --r-max, or remove repeated points",
                    geometry_.radius, geometry_.neighbour_limit / 2));
  }
  return counts;
}

/// Regions of equal numbers of points tell each point's neighbours, and with them regions of equal work.
void Domain::balance() {
  std::vector<std::uint32_t> work;
  {
    const std::vector<std::uint32_t> counts = count_neighbours();
    sites_.for_each_in(region(), [&](SiteIndex index) {
      work.push_back(static_cast<std::uint32_t>(work_of(1, counts[offset(index)])));
    });
  }
  std::vector<Site> share = owned_sites();
  sites_ = SiteMap({}, geometry_.grid, {}, geometry_.radius);
  decomposition_ = Decomposition(subteam_, geometry_.grid, share, work, work_a_cell(geometry_.block_side));
  sites_ = gather_sites(std::move(share));
}

std::span<const SiteIndex> Domain::numbered(PointNumber first, std::uint64_t last) const {
  const auto number = [&](SiteIndex index) { return std::uint64_t{sites_[index].number}; };
  return {std::ranges::lower_bound(by_number_, std::uint64_t{first}, {}, number),
          std::ranges::lower_bound(by_number_, last, {}, number)};
}

std::vector<Site> Domain::owned_sites() const {
  std::vector<Site> owned;
  owned.reserve(sites_.count_in(region()));
  sites_.for_each_in(region(), [&](SiteIndex index) { owned.push_back(sites_[index]); });
  return owned;
}

SiteShare Domain::owned_share() const {
  SiteShare share{owned_sites()};
  if (sites_.has_measurements())
    sites_.for_each_in(region(),
                       [&](SiteIndex index) { share.measurements.push_back(sites_.measurement(index)); });
  return share;
}

std::uint64_t Domain::work_in(const CellBox& cells) const {
  std::uint64_t work = work_a_cell(geometry_.block_side) * cells.columns() * cells.rows();
  for (int row = cells.row0; row < cells.row1; ++row) {
    const SiteRange range = sites_.row(cells, row);
    work += work_of(range.size(),
                    sites_.list_start(SiteIndex{range.last}) - sites_.list_start(SiteIndex{range.first}));
  }
  return work;
}

template <class Value>
PerSite<Value> Domain::deliver(std::span<const Site> share, const std::vector<Value>& values) const {
  auto arrived = send_to_holders<Numbered<Value>>(share, [&](std::size_t at) {
    return Numbered<Value>{share[at].number, values[at]};
  });
  std::ranges::sort(arrived, {}, &Numbered<Value>::number);
  PerSite<Value> held(sites_.size());
  for (std::size_t at = 0; at < arrived.size(); ++at) held[by_number_[at]] = arrived[at].value;
  return held;
}

template PerSite<PointNumber> Domain::deliver(std::span<const Site>, const std::vector<PointNumber>&) const;

SiteShare share_with_subteams(const Layout& layout, const PointSlice& slice) {
  std::vector<Site> sites;
  sites.reserve(slice.points.size());
  for (const Point& point : slice.points) sites.push_back(site_of(point, slice.first + sites.size()));
  if (layout.region.size() == 1) return {std::move(sites), slice.measurements};
  return {layout.region.all_gather(sites), layout.region.all_gather(slice.measurements)};
}

}  // namespace compclust

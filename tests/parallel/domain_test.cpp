// These run alone, and under mpirun. A failed check must not end a test early, or the other ranks would wait.

#include "parallel/domain.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>

#include "compclust/error.hpp"
#include "compclust/parallel/session.hpp"
#include "model/random.hpp"
#include "parallel/halo.hpp"
#include "spatial/hashing.hpp"

namespace compclust {
namespace {

class Ranks : public testing::Environment {
  void SetUp() override { session_.emplace(); }
  void TearDown() override { session_.reset(); }

  std::optional<Session> session_;
};

const testing::Environment* const ranks_environment = testing::AddGlobalTestEnvironment(new Ranks);

constexpr PointNumber point_count = 3000;

/// Half of the points crowd into a sixteenth of the square. Every rank makes the same.
std::vector<Site> uneven_sites() {
  Random random({.seed = 1});
  std::vector<Site> sites;
  sites.reserve(point_count);
  for (PointNumber number = 0; number < point_count; ++number) {
    const double side = number % 2 == 0 ? 80 : 20;
    sites.push_back({side * random.uniform(), side * random.uniform(), number, random.below(3)});
  }
  return sites;
}

Geometry geometry_of(double radius, int block_side = 4) {
  return {.grid = CellGrid(Box{0, 0, 80, 80}, radius, point_count, 0.1),
          .radius = radius,
          .longest_link = radius,
          .block_side = block_side,
          .neighbour_limit = 1'000'000};
}

/// Shares that have nothing to do with the regions.
std::vector<Site> share_of(const Communicator& ranks) {
  std::vector<Site> share = uneven_sites();
  std::erase_if(
      share, [&](const Site& site) { return static_cast<int>(site.number) % ranks.size() != ranks.rank(); });
  return share;
}

Domain domain_on(const Communicator& ranks, const Geometry& geometry) {
  return {ranks, geometry, {share_of(ranks)}};
}

TEST(Decomposition, GivesEachCellToOneRankAndFindsIt) {
  const Communicator world = Communicator::world();
  // The second grid has fewer cells than there may be ranks.
  for (const double radius : {1.0, 45.0}) {
    const CellGrid grid = geometry_of(radius).grid;
    const Decomposition regions(world, grid, share_of(world), {});
    for (int row = 0; row < grid.cells().rows(); ++row) {
      for (int column = 0; column < grid.cells().columns(); ++column) {
        std::vector<int> owners;
        std::vector<int> found;
        for (int rank = 0; rank < world.size(); ++rank) {
          if (regions.region(rank).contains({column, row})) owners.push_back(rank);
        }
        regions.for_each_rank_in({column, row, column + 1, row + 1},
                                 [&](int rank) { found.push_back(rank); });
        EXPECT_EQ(owners.size(), 1);
        EXPECT_EQ(found, owners);
      }
    }
  }
}

TEST(Decomposition, SharesOutWorkAndNotPoints) {
  const Communicator world = Communicator::world();
  const CellGrid grid = geometry_of(0.25).grid;
  const auto work_at = [](const Site& site) { return site.x > 40 ? 20U : 1U; };
  const std::vector<Site> share = share_of(world);
  std::vector<std::uint32_t> work(share.size());
  std::ranges::transform(share, work.begin(), work_at);
  const Decomposition regions(world, grid, share, work);

  double total = 0;
  double own = 0;
  std::vector<double> strips(grid.cells().columns() + grid.cells().rows());
  for (const Site& site : uneven_sites()) {
    const Cell cell = grid.cell_of(site.x, site.y);
    total += work_at(site);
    own += regions.region(world.rank()).contains(cell) ? work_at(site) : 0;
    strips[cell.column] += work_at(site);
    strips[grid.cells().columns() + cell.row] += work_at(site);
  }
  // A cut misses its aim by at most half a strip of cells, and later cuts share that error out.
  EXPECT_NEAR(own, total / world.size(), 1.5 * std::ranges::max(strips));
  EXPECT_LT(std::ranges::max(strips), total / 50);
}

TEST(Domain, HoldsEveryNeighbourOfEveryBlockThatItMayGet) {
  const Communicator world = Communicator::world();
  for (const int side : {2, 3, 4}) {
    const Domain whole = domain_on(Communicator(), geometry_of(1.5, side));
    const Domain part = domain_on(world, geometry_of(1.5, side));
    EXPECT_EQ(world.sum(static_cast<std::int64_t>(part.owned_sites().size())), point_count);
    for (int shift = 0; shift < side; ++shift) {
      const BlockGrid blocks(part.geometry().grid.cells(), side, {shift, side - 1 - shift});
      std::int64_t worked = 0;
      part.sites().for_each_in(blocks.worked_by(part.region()), [&](SiteIndex index) {
        const PointNumber number = part.sites()[index].number;
        const auto number_in = [](const Domain& domain) {
          return [&domain](SiteIndex other) { return domain.sites()[other].number; };
        };
        EXPECT_TRUE(std::ranges::equal(part.sites().neighbours(index),
                                       whole.sites().neighbours(whole.numbered(number, number + 1).front()),
                                       {}, number_in(part), number_in(whole)));
        ++worked;
      });
      EXPECT_EQ(world.sum(worked), point_count);
    }
  }
}

TEST(Domain, RefusesTooManyNeighboursOnEveryRank) {
  Geometry geometry = geometry_of(1.5);
  geometry.neighbour_limit = 5000;
  EXPECT_THROW(domain_on(Communicator::world(), geometry), InputError);
}

/// Parts the pairs that lie within the block, and makes others by coins that depend on the points alone.
void pair_afresh(const SiteMap& sites, const CellBox& block, std::uint64_t sweep, Partition& partition) {
  std::multiset<SiteIndex> leads;
  sites.for_each_in(block, [&](SiteIndex index) { leads.insert(partition.lead[index]); });
  std::set<SiteIndex> free;
  sites.for_each_in(block, [&](SiteIndex index) {
    if (leads.count(partition.lead[index]) == partition.size[index]) free.insert(index);
  });
  while (!free.empty()) {
    const SiteIndex index = free.extract(free.begin()).value();
    partition.lead[index] = index;
    partition.size[index] = 1;
    for (const SiteIndex other : sites.neighbours(index)) {
      if (scramble(sweep << 32 | sites[other].number) % 2 == 0 || free.erase(other) == 0) continue;
      partition.lead[index] = partition.lead[other] =
          sites[index].number < sites[other].number ? index : other;
      partition.size[index] = partition.size[other] = 2;
      break;
    }
  }
}

SweptPartition swept_once(const Domain& domain, std::uint64_t sweep, Partition& partition) {
  const Cell shift{static_cast<int>(scramble(sweep) % 4), static_cast<int>(scramble(sweep) / 4 % 4)};
  const BlockGrid blocks(domain.geometry().grid.cells(), 4, shift);
  blocks.for_each(domain.region(), [&](const CellBox& block, std::uint64_t) {
    pair_afresh(domain.sites(), block, sweep, partition);
  });
  return {&partition, blocks};
}

/// A lead beyond the halo cannot be named.
int stale_copies(const Domain& part, const Partition& copy, const Domain& whole, const Partition& truth) {
  int stale = 0;
  for (const SiteIndex index : part.sites().all()) {
    const PointNumber number = part.sites()[index].number;
    const SiteIndex same = whole.numbered(number, number + 1).front();
    const PointNumber lead = whole.sites()[truth.lead[same]].number;
    const auto held = part.numbered(lead, lead + 1);
    if (copy.size[index] != truth.size[same] || copy.lead[index] != (held.empty() ? index : held.front()))
      ++stale;
  }
  return stale;
}

TEST(Halo, KeepsEveryCopyAsOneRankAloneWouldHaveIt) {
  const Communicator world = Communicator::world();
  const Domain whole = domain_on(Communicator(), geometry_of(1.5));
  const Domain part = domain_on(world, geometry_of(1.5));
  std::vector truths(2, Partition(whole.sites()));
  std::vector copies(2, Partition(part.sites()));
  Halo halo(part);
  for (std::uint64_t sweep = 0; sweep < 24; sweep += 2) {
    for (const int at : {0, 1}) swept_once(whole, sweep + at, truths[at]);
    const std::array swept{swept_once(part, sweep, copies[0]), swept_once(part, sweep + 1, copies[1])};
    EXPECT_EQ(stale_copies(part, copies[0], whole, truths[0]) > 0, world.size() > 1);

    halo.pack(swept);
    halo.transmit();
    halo.unpack(swept);
    for (const int at : {0, 1}) EXPECT_EQ(stale_copies(part, copies[at], whole, truths[at]), 0) << sweep;
    std::set<int> receivers;
    for (const Message& message : halo.sent()) EXPECT_TRUE(receivers.insert(message.rank).second);
  }
}

}  // namespace
}  // namespace compclust

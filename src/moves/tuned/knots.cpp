#include "moves/tuned/knots.hpp"

#include <algorithm>
#include <limits>

#include "spatial/prefetch.hpp"

namespace compclust {

namespace {

constexpr float unbounded = std::numeric_limits<float>::infinity();
// These three are shares of a cluster's squared reach.
constexpr double near_share = 0.5;
/// Two neighbours of different types that are further apart would hardly share a cluster.
constexpr double apart_share = 0.3;
/// The same from the third neighbour on. Two pairs need not be far apart to stay two clusters.
constexpr double pairs_apart_share = 0.15;
constexpr std::size_t nearest_compared = 4;
/// With so many knots too many in its first rows, a block is not searched further.
constexpr double clear_surplus = 16;

}  // namespace

template <class Summary>
KnotRedraws<Summary>::KnotRedraws(const Block& block, double most_knots)
    : most_knots_(most_knots), reaches_(block.sites().size()), chances_(block.model().types() + 1, 0.3) {
  for (const SiteIndex index : block.sites().all()) reaches_[index] = reaches_of(block.sites(), index);
  for (std::size_t size = 2; size < chances_.size(); ++size) chances_[size] = 1.5 / static_cast<double>(size);
  redraw_.prepare(chances_, 1.1 * near_share);
}

template <class Summary>
auto KnotRedraws<Summary>::reaches_of(const SiteMap& sites, SiteIndex index) -> Reaches {
  const auto neighbours = sites.neighbours(index);
  Reaches reaches{unbounded, 0};
  for (std::size_t far = 1; far < std::min(neighbours.size(), nearest_compared); ++far) {
    const Site& one = sites[neighbours[far]];
    const auto low = static_cast<float>(squared_distance(sites[index], one) / near_share);
    const double apart = far == 1 ? apart_share : pairs_apart_share;
    for (const SiteIndex other : neighbours.first(far)) {
      const float high = one.type == sites[other].type
                             ? unbounded
                             : static_cast<float>(squared_distance(one, sites[other]) / apart);
      if (low < high) reaches = {std::min(reaches.low, low), std::max(reaches.high, high)};
    }
  }
  return reaches;
}

template <class Summary>
std::span<const SiteIndex> KnotRedraws<Summary>::find_knots(const Block& block) {
  const SiteMap& sites = block.sites();
  const bool has_errors = block.model().pattern().has_errors;
  const double without_error = block.factor().squared_reach(0);
  knots_.restart(sites.count_in(block.cells()));
  double surplus = 0;
  for (int row = block.cells().row0, seen = 0; row < block.cells().row1 && surplus < clear_surplus; ++row) {
    for (const SiteIndex index : sites.row(block.cells(), row)) {
      const double squared_reach =
          has_errors ? block.factor().squared_reach(sites.measurement(index).error) : without_error;
      knots_.add_if(index, both(reaches_[index].low < squared_reach, squared_reach < reaches_[index].high));
      ++seen;
    }
    surplus = static_cast<double>(knots_.kept().size()) - most_knots_ * seen;
  }
  return surplus > 0 ? std::span<const SiteIndex>() : knots_.kept();
}

template <class Summary>
void KnotRedraws<Summary>::update(Block& block, Random& random) {
  const auto knots = find_knots(block);
  if (knots.empty()) return;
  const SiteMap& sites = block.sites();
  for (const SiteIndex index : knots) prefetch(sites.neighbours(index).data(), 1);
  block.list_clusters();
  for (const SiteIndex index : knots) {
    if (!block.is_free(index)) continue;
    // A tangle has more clusters to choose from, and holds the slowest links.
    const std::size_t tries = std::min<std::size_t>(1 + sites.neighbours(index).size() / 4, 3);
    for (std::size_t left = tries; left > 0; --left) {
      if (random.uniform() < chances_[block.partition().size[index]]) redraw_.try_move(block, index, random);
    }
  }
}

template class KnotRedraws<ClusterSummary>;
template class KnotRedraws<FlexibleSummary>;

}  // namespace compclust

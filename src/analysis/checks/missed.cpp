#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/checks/checks.hpp"
#include "analysis/checks/scores.hpp"
#include "spatial/close_pairs.hpp"

// The fit's σ may be wrong or unidentified, so pairing is looked for in discs of every size. A disc must beat
// two nulls. Relabelling is not fooled by crowding, but is by types that repel themselves. Independence
// is the other way round; g measures it, and so does the ring around the disc where g is too smooth.

namespace compclust {
namespace {

/// Disc 0 has the radius of the search, and each next one half the area.
constexpr std::size_t disc_count = 18;
/// A disc's ring ends at twice its radius.
constexpr std::size_t ring_steps = 2;
constexpr double ring_in_discs = 3;

template <class Value>
using ByDisc = std::array<Value, disc_count>;

std::size_t smallest_disc(double share_of_area) {
  constexpr std::uint64_t whole = 1U << (disc_count - 1);
  return disc_count - 1 - std::bit_width(std::min<std::uint64_t>(share_of_area * whole, whole - 1));
}

/// From counts by the smallest disc that holds a pair, to counts within each disc.
template <class Value>
void accumulate_outwards(ByDisc<Value>& counts) {
  std::partial_sum(counts.rbegin(), counts.rend(), counts.rbegin());
}

/// Some types of a tile, between which the labels are exchanged.
struct LabelPool {
  double points = 0;
  double squares = 0;  ///< Of the types' numbers.
  double cubes = 0;

  void add_type(double count) {
    points += count;
    squares += count * count;
    cubes += count * count * count;
  }

  /// Of a pair among those that are not linked.
  [[nodiscard]] double chance_of_equal(double links) const {
    return std::min(1.0, (squares - points) / std::max(1.0, points * (points - 1) - 2 * links));
  }

  /// How much more than binomial the number of equal pairs varies, when types are unequal in number and some
  /// points have far more neighbours than others. `unevenness` is the variance of that number over its mean.
  [[nodiscard]] double dispersion(double unevenness) const {
    const double equal = squares / (points * points);
    const double from_single_points = 2 * (cubes / (points * points * points) - equal * equal);
    return 1 + from_single_points / (equal * (1 - equal)) * std::max(0.0, unevenness - 1);
  }
};

/// The pairs of different types in one disc, and what relabelling expects of them.
struct DifferentPairs {
  double seen = 0;
  double trials = 0;
  double expected = 0;
  double variance = 0;

  void add(double different, double equal, double chance_of_equal, double dispersion) {
    const double pairs = different + equal;
    seen += different;
    trials += pairs;
    expected += pairs * (1 - chance_of_equal);
    variance += pairs * chance_of_equal * (1 - chance_of_equal) * dispersion;
  }

  [[nodiscard]] double relabelling_score() const {
    if (variance <= 0) return 0;
    return binomial_score(seen, expected, trials) * std::sqrt(expected * (1 - expected / trials) / variance);
  }
  [[nodiscard]] double relabelling_excess() const { return (seen - expected) / (1 - expected / trials); }
};

/// Whether the discs lack many of the equal pairs that their rings would give them.
bool equal_types_keep_apart(const ByDisc<DifferentPairs>& discs, double points, double critical) {
  constexpr double least_lack_for_each_point = 0.05;
  const auto equal = [&discs](std::size_t disc) { return discs[disc].trials - discs[disc].seen; };
  for (std::size_t disc = ring_steps; disc < disc_count; ++disc) {
    const double with_ring = equal(disc - ring_steps);
    const double lack = (with_ring - equal(disc)) / ring_in_discs - equal(disc);
    if (lack > least_lack_for_each_point * points &&
        binomial_score(equal(disc), with_ring / (1 + ring_in_discs), with_ring) < -critical)
      return true;
  }
  return false;
}

/// One tile's pairs and links of two types, or of one.
struct PairCounts {
  ByDisc<std::uint32_t> pairs{};
  ByDisc<double> links{};
  double by_density = 0;  ///< The pairs that g gives independent types in disc 0.
};

/// The least of the nulls' scores, and of the pairs that they leave unexplained.
struct PairExcess {
  double score = 0;
  double pairs = 0;
};

/// Two types, or all together, over the tiles.
struct PairingEvidence {
  ByDisc<DifferentPairs> unlinked{};
  ByDisc<double> links{};
  double by_density = 0;

  void add(const PairCounts& different, const ByDisc<std::uint32_t>& equal, const LabelPool& pool,
           const ByDisc<double>& unevenness, double tile_points) {
    const double chance = pool.chance_of_equal(different.links[0]);
    for (std::size_t disc = 0; disc < disc_count && different.pairs[disc] + equal[disc] > 0; ++disc) {
      const double thinned = 1 + (unevenness[disc] - 1) * pool.points / tile_points;
      unlinked[disc].add(std::max(0.0, different.pairs[disc] - different.links[disc]), equal[disc], chance,
                         pool.dispersion(thinned));
      links[disc] += different.links[disc];
    }
    by_density += different.by_density;
  }

  [[nodiscard]] PairExcess excess_in(std::size_t disc) const {
    const DifferentPairs& inner = unlinked[disc];
    const double with_ring = unlinked[disc - ring_steps].seen;
    const double in_disc = std::ldexp(by_density, -static_cast<int>(disc));
    const double by_chance = std::max(in_disc, (with_ring - inner.seen) / ring_in_discs);
    // Neither measure of independence is exact.
    if (inner.seen <= 1.2 * by_chance || inner.variance <= 0) return {};
    return {std::min({inner.relabelling_score(), poisson_score(inner.seen, in_disc),
                      binomial_score(inner.seen, with_ring / (1 + ring_in_discs), with_ring)}),
            std::min(inner.relabelling_excess(), inner.seen - by_chance)};
  }
};

ByDisc<double> unevenness_of(std::vector<ByDisc<std::uint16_t>> degrees) {
  ByDisc<double> sums{};
  ByDisc<double> squares{};
  for (ByDisc<std::uint16_t>& degree : degrees) {
    accumulate_outwards(degree);
    for (std::size_t disc = 0; disc < disc_count; ++disc) {
      sums[disc] += degree[disc];
      squares[disc] += 1.0 * degree[disc] * degree[disc];
    }
  }
  for (std::size_t disc = 0; disc < disc_count; ++disc)
    squares[disc] = squares[disc] / std::max(sums[disc], 1.0) - sums[disc] / degrees.size();
  return squares;
}

/// The close pairs of one tile, by the places of its compared types.
struct TileCounts {
  std::vector<std::size_t> places;  ///< Rising, of those that it holds.
  std::vector<double> points;
  std::vector<PairCounts> pairs;  ///< A lower triangle with its diagonal.
  PairCounts different;
  ByDisc<std::uint32_t> equal{};
  ByDisc<double> unevenness{};

  static std::size_t cell(std::size_t a, std::size_t b) {
    return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b);
  }

  TileCounts(const Patch& tile, const ComparedTypes& compared, double reach) {
    for (const Point& point : tile.points) places.push_back(compared.place_of(point.type));
    std::vector<std::size_t> kinds = places;
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    points.resize(places.size());
    for (std::size_t& kind : kinds) ++points[kind = std::ranges::lower_bound(places, kind) - places.begin()];
    pairs.resize(cell(0, places.size()));

    const double per_area = 1 / (reach * reach);
    std::vector<ByDisc<std::uint16_t>> degrees(tile.points.size());
    ClosePairs(tile.points, reach).for_each([&](PointNumber a, PointNumber b, double square) {
      const std::size_t disc = smallest_disc(square * per_area);
      ++pairs[cell(kinds[a], kinds[b])].pairs[disc];
      ++(tile.points[a].type == tile.points[b].type ? equal : different.pairs)[disc];
      ++degrees[a][disc];
      ++degrees[b][disc];
    });
    for (const LinkProbability& link : tile.links) {
      const double share = squared_length(tile.displacement(link.a, link.b)) * per_area;
      if (share > 1) continue;
      pairs[cell(kinds[link.a], kinds[link.b])].links[smallest_disc(share)] += link.probability;
      different.links[smallest_disc(share)] += link.probability;
    }
    for (PairCounts& counts : pairs) {
      accumulate_outwards(counts.pairs);
      accumulate_outwards(counts.links);
    }
    accumulate_outwards(different.pairs);
    accumulate_outwards(different.links);
    accumulate_outwards(equal);
    unevenness = unevenness_of(std::move(degrees));

    std::vector<double> neighbours(places.size());
    for (std::size_t at = 0; at < kinds.size(); ++at)
      neighbours[kinds[at]] += tile.intensities[at] * std::numbers::pi / per_area;
    for (std::size_t b = 0; b < places.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        const double expected =
            (neighbours[a] * points[b] + neighbours[b] * points[a]) / (2.0 * kinds.size());
        pairs[cell(a, b)].by_density = expected;
        different.by_density += expected;
      }
    }
  }
};

LabelPool pool_of(const Patch& tile) {
  std::vector<TypeIndex> types;
  types.reserve(tile.points.size());
  for (const Point& point : tile.points) types.push_back(point.type);
  std::ranges::sort(types);
  LabelPool pool;
  for (auto first = types.begin(); first != types.end();) {
    const auto end = std::upper_bound(first, types.end(), *first);
    pool.add_type(end - first);
    first = end;
  }
  return pool;
}

struct AllEvidence {
  ComparedTypes compared;
  std::vector<PairingEvidence> by_pair = std::vector<PairingEvidence>(TileCounts::cell(0, compared.size()));
  PairingEvidence together{};
  PairingEvidence links_aside{};

  void add(const Patch& tile, double reach) {
    const LabelPool all = pool_of(tile);
    if (all.squares == all.points * all.points) return;
    const TileCounts counts(tile, compared, reach);
    together.add(counts.different, counts.equal, all, counts.unevenness, all.points);
    links_aside.add({counts.different.pairs, {}, counts.different.by_density}, counts.equal, all,
                    counts.unevenness, all.points);
    // Two types exchange labels only with each other, since they alone may share the places where they crowd.
    for (std::size_t b = 0; b < counts.places.size() && counts.places[b] < compared.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        LabelPool two;
        ByDisc<std::uint32_t> equal{};
        for (const std::size_t kind : {a, b}) {
          two.add_type(counts.points[kind]);
          std::ranges::transform(equal, counts.pairs[TileCounts::cell(kind, kind)].pairs, equal.begin(),
                                 std::plus());
        }
        by_pair[TileCounts::cell(counts.places[a], counts.places[b])].add(
            counts.pairs[TileCounts::cell(a, b)], equal, two, counts.unevenness, all.points);
      }
    }
  }
};

}  // namespace

PairingScan scan_pairing(const FittedPattern& fit) {
  constexpr double least_share_of_links = 0.3;
  constexpr double least_share_of_points = 0.02;
  constexpr double most_for_each_free_point = 1.5;
  // Discs that overlap so much count for about half as many tests.
  constexpr double tests = (disc_count - ring_steps) / 2.0;

  AllEvidence evidence{ComparedTypes(fit.tiles, fit.pattern.types.size())};
  for (const Patch& tile : fit.tiles) evidence.add(tile, fit.reach);

  PairingScan scan{{.passed = true}};
  double widest_margin = 0;
  const auto weigh = [&](const PairingEvidence& pairing, std::optional<TypePair> types, double points,
                         double critical) {
    for (std::size_t disc = ring_steps; disc < disc_count; ++disc) {
      const PairExcess excess = pairing.excess_in(disc);
      if (excess.score - critical <= widest_margin ||
          excess.pairs < std::max(least_share_of_links * pairing.links[disc], least_share_of_points * points))
        continue;
      // Partners are one to one, so far more pairs than free points are a crowd around a few.
      if (types && excess.pairs > most_for_each_free_point * (points - pairing.links[disc])) continue;
      widest_margin = excess.score - critical;
      scan.missed = {false, types, fit.reach * std::exp2(-0.5 * disc), pairing.links[disc] * fit.scale(),
                     excess.pairs * fit.scale()};
    }
  };
  const ComparedTypes& compared = evidence.compared;
  const double critical_for_pairs = critical_score(tests * compared.size() * (compared.size() - 1) / 2);
  for (std::size_t b = 0; b < compared.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      weigh(evidence.by_pair[TileCounts::cell(a, b)], TypePair{compared.type_at(a), compared.type_at(b)},
            std::min(compared.count_at(a), compared.count_at(b)), critical_for_pairs);
    }
  }
  if (compared.size() > 2)
    weigh(evidence.together, {}, fit.sample.points.size() / 2.0, critical_score(tests));
  for (std::size_t disc = ring_steps; disc < disc_count; ++disc)
    scan.shows_excess |= evidence.links_aside.excess_in(disc).score > critical_score(tests);
  scan.types_keep_apart =
      equal_types_keep_apart(evidence.links_aside.unlinked, fit.sample.points.size(), critical_score(tests));
  return scan;
}

}  // namespace compclust

#include "analysis/registration.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <tuple>
#include <utility>

#include "analysis/neighbourhood_sum.hpp"
#include "spatial/hashing.hpp"
#include "spatial/location.hpp"

namespace compclust {
namespace {

struct Peak {
  double evidence = 0;  ///< A log likelihood ratio against an even background, less a toll on long offsets.
  Location at;
  double width = 0;
  double z = 0;
  TypeIndex from = 0;
  TypeIndex to = 0;
};

/// The log likelihood ratio for more than this share of all displacements lying inside; 0 if fewer do.
double excess_evidence(double inside, double all, double share) {
  if (!(share > 0 && inside > share * all)) return 0;
  const double outside = all - inside;
  return inside * std::log(inside / (share * all)) +
         (outside > 0 ? outside * std::log(outside / ((1 - share) * all)) : 0);
}

/// There are ever more places further out for chance to fill. And where the points lie on a lattice, every
/// step of it gives a peak as good as the nearest.
double after_toll(double evidence, Location at, double width, double reach) {
  const double distance = std::sqrt(squared_length(at));
  return evidence * (1 - distance / reach / 4) - 2 * std::log1p(distance / width);
}

/// Holds a square against the ring around it, which the slope of a crowd does not pass. Nor does a crowd's
/// top, which has more displacements than there are `points` to be partners. Clumps that lie side by side
/// make the count vary more than Poisson's, and the evidence is divided by that factor.
double centred_evidence(const Peak& peak, std::span<const Location> gaps,
                        std::span<const Displacement> displacements, const AnchorPoints& anchors,
                        double points) {
  constexpr double ring_in_discs = 15;
  const double disc = 0.6 * peak.width * peak.width;
  double inside = 0;
  double all = 0;
  const double side = 4 * peak.width;
  NeighbourhoodSum surplus(side);
  for (std::size_t at = 0; at < gaps.size(); ++at) {
    const double squared = squared_distance(gaps[at], peak.at);
    if (squared >= (1 + ring_in_discs) * disc) continue;
    inside += static_cast<double>(squared < disc);
    ++all;
    const Point& anchor = anchors.points[displacements[at].anchor];
    surplus.add(location_of(anchor), anchor.group, squared < disc ? 1 : -1 / ring_in_discs);
  }
  const double by_chance = (all - inside) / ring_in_discs;
  const double excess = inside - by_chance;
  if (by_chance > points || excess <= 0 || excess > 1.5 * points) return 0;
  // So many partners would share neighbourhoods even if they were spread evenly.
  const double variance = surplus.variance() - excess * excess * side * side / anchors.area;
  return excess_evidence(inside, all, 1 / (1 + ring_in_discs)) / std::max(1.0, variance / inside);
}

/// Squares of ever smaller sides over the displacements, four to a parent, in the order of their Morton
/// codes.
class SquareTree {
 public:
  /// The root reaches beyond ±`reach` by `shift` of that square's side below, and the rest above.
  SquareTree(std::span<const Location> gaps, double reach, double shift)
      : reach_(reach), low_(-reach * (1 + 2 * shift)) {
    codes_.reserve(gaps.size());
    for (const Location gap : gaps) codes_.push_back(spaced(gap.x) | spaced(gap.y) << 1);
    std::ranges::sort(codes_);
  }

  /// For each size, the square that most exceeds the fifteen others under its grandparent.
  void add_candidates(std::vector<Peak>& candidates) const {
    constexpr int coarsest = 5;
    for (int level = coarsest; level <= levels; ++level) {
      Peak best;
      for_each_square(codes_, level - 2, [&](std::span<const std::uint32_t> family) {
        for_each_square(family, level, [&](std::span<const std::uint32_t> square) {
          if (16 * square.size() <= family.size()) return;
          const Box box = box_of(square.front(), level);
          const Box wider = box_of(square.front(), level - 2);
          const Location middle{(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
          const double evidence = excess_evidence(
              square.size(), family.size(), box.width() * box.height() / (wider.width() * wider.height()));
          if (const double kept = after_toll(evidence, middle, side_at(level), reach_); kept > best.evidence)
            best = {kept, middle, side_at(level)};
        });
      });
      if (best.evidence > 0) candidates.push_back(best);
    }
  }

 private:
  static constexpr int levels = 15;

  [[nodiscard]] double side_at(int level) const { return std::ldexp(4 * reach_, -level); }

  /// The bits of the finest square's number along one axis, with a gap after each.
  [[nodiscard]] std::uint32_t spaced(double gap) const {
    auto bits = static_cast<std::uint32_t>((std::clamp(gap, -reach_, reach_) - low_) / side_at(levels));
    bits = (bits | bits << 8) & 0x00FF00FFU;
    bits = (bits | bits << 4) & 0x0F0F0F0FU;
    bits = (bits | bits << 2) & 0x33333333U;
    return (bits | bits << 1) & 0x55555555U;
  }

  /// As far as displacements were gathered in it.
  [[nodiscard]] Box box_of(std::uint32_t code, int level) const {
    Location corner{low_, low_};
    for (int above = 1; above <= level; ++above) {
      const std::uint32_t quarter = code >> 2 * (levels - above);
      corner = corner + Location{static_cast<double>(quarter & 1), static_cast<double>(quarter >> 1 & 1)} *
                            side_at(above);
    }
    return {std::max(corner.x, -reach_), std::max(corner.y, -reach_),
            std::min(corner.x + side_at(level), reach_), std::min(corner.y + side_at(level), reach_)};
  }

  static void for_each_square(std::span<const std::uint32_t> codes, int level, auto visit) {
    const int finer_bits = 2 * (levels - level);
    for (auto first = codes.begin(); first != codes.end();) {
      const auto end = std::find_if(
          first, codes.end(), [&](std::uint32_t code) { return code >> finer_bits != *first >> finer_bits; });
      if (end - first >= 4) visit(std::span(first, end));
      first = end;
    }
  }

  double reach_;
  double low_;
  std::vector<std::uint32_t> codes_;
};

/// Rounded coordinates put all displacements on a lattice, each of whose nodes would pass for a peak.
std::vector<Location> spread_over_lattice(std::span<const Displacement> displacements, double reach) {
  double step = reach / 8;
  for (const Displacement& each : displacements) {
    if (each.x != 0) step = std::min<double>(step, std::abs(each.x));
  }
  // Among a few, the least says nothing of a lattice.
  const bool repeats = std::ranges::adjacent_find(displacements, {}, &Displacement::x) != displacements.end();
  std::vector<Location> gaps;
  gaps.reserve(displacements.size());
  for (const Displacement& each : displacements) {
    const std::uint64_t bits = scramble(gaps.size());
    const Location jitter =
        Location{static_cast<double>(bits >> 32), static_cast<double>(bits & 0xFFFFFFFFU)} * 0x1p-32 -
        Location{0.5, 0.5};
    gaps.push_back(Location{each.x, each.y} + jitter * (repeats ? step : 0));
  }
  return gaps;
}

/// Moves the peak to the mean of the displacements near it, and takes its width and its z from them.
void climb(Peak& peak, std::span<const Location> gaps, std::span<const Displacement> displacements) {
  constexpr int steps = 6;
  const double radius = peak.width;
  std::vector<float> depths;
  for (int step = 0; step < steps; ++step) {
    Location sum;
    double squares = 0;
    depths.clear();
    for (std::size_t at = 0; at < gaps.size(); ++at) {
      const double squared = squared_distance(gaps[at], peak.at);
      if (squared > radius * radius) continue;
      sum = sum + gaps[at];
      squares += squared;
      depths.push_back(displacements[at].z);
    }
    peak.at = sum / static_cast<double>(depths.size());
    peak.width = std::max(radius / 16, std::sqrt(squares / static_cast<double>(depths.size())));
  }
  const auto median = depths.begin() + std::ssize(depths) / 2;
  std::ranges::nth_element(depths, median);
  peak.z = *median;
}

/// Those that chance would hardly give among so many pairs of types, the clearest first.
std::vector<Peak> clear_peaks(std::span<const Displacement> all, const AnchorPoints& anchors,
                              std::size_t types, double reach) {
  const double least_evidence = 6 + 2 * std::log(static_cast<double>(types));
  std::vector<double> counts(types);
  for (const Point& anchor : anchors.points) ++counts[anchor.type];
  std::vector<Peak> peaks;
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first, all.end(), [&](const Displacement& each) {
      return each.from != first->from || each.to != first->to;
    });
    const std::span pair(std::exchange(first, end), end);
    const std::vector<Location> gaps = spread_over_lattice(pair, reach);
    std::vector<Peak> candidates;
    // What one of these cuts in two at some level lies well inside a square of the other.
    for (const double shift : {1.0 / 3, 2.0 / 3}) SquareTree(gaps, reach, shift).add_candidates(candidates);
    Peak peak;
    for (Peak& candidate : candidates) {
      if (candidate.evidence < std::max(least_evidence, peak.evidence)) continue;
      const double centred = centred_evidence(candidate, gaps, pair, anchors, counts[pair.front().from]);
      candidate.evidence =
          std::min(candidate.evidence, after_toll(centred, candidate.at, candidate.width, reach));
      if (candidate.evidence >= peak.evidence) peak = candidate;
    }
    if (peak.evidence < least_evidence) continue;
    climb(peak, gaps, pair);
    peak.from = pair.front().from;
    peak.to = pair.front().to;
    peaks.push_back(peak);
  }
  std::ranges::stable_sort(peaks, std::greater(), &Peak::evidence);
  return peaks;
}

}  // namespace

double Registration::span() const {
  double longest = 0;
  for (const Location one : offsets) {
    for (const Location other : offsets) longest = std::max(longest, squared_distance(one, other));
  }
  return std::sqrt(longest);
}

// Kruskal's spanning forest. Of two families that a peak joins, the first type's stays where it is.
Registration register_types(std::vector<Displacement> displacements, const AnchorPoints& anchors,
                            std::size_t types, double reach, TypeIndex first_type) {
  std::ranges::sort(displacements, {}, [](const Displacement& each) {
    return std::tuple(each.from, each.to, each.x, each.y, each.z, each.anchor);
  });
  Registration found{std::vector<Location>(types), std::vector<double>(types)};
  std::vector<std::size_t> family(types);
  std::iota(family.begin(), family.end(), 0);
  for (const Peak& peak : clear_peaks(displacements, anchors, types, reach)) {
    if (family[peak.from] == family[peak.to]) continue;
    const bool moves_target = family[peak.to] != family[first_type];
    const std::size_t moved = family[moves_target ? peak.to : peak.from];
    const std::size_t kept = family[moves_target ? peak.from : peak.to];
    const double sign = moves_target ? 1 : -1;
    const Location shift = (found.offsets[peak.from] + peak.at - found.offsets[peak.to]) * sign;
    const double z_shift = (found.z_offsets[peak.from] + peak.z - found.z_offsets[peak.to]) * sign;
    for (std::size_t type = 0; type < types; ++type) {
      if (family[type] != moved) continue;
      family[type] = kept;
      found.offsets[type] = found.offsets[type] + shift;
      found.z_offsets[type] += z_shift;
    }
    found.width = std::max(found.width, peak.width);
  }
  return found;
}

}  // namespace compclust

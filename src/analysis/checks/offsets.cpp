#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/checks/checks.hpp"
#include "analysis/checks/scores.hpp"
#include "analysis/neighbourhood_sum.hpp"
#include "spatial/close_pairs.hpp"

// Under the model, and under any crowding that the types share, a displacement from one type to another is as
// likely as its opposite.

namespace compclust {
namespace {

/// A square of displacements that holds more pairs than its opposite and than its surroundings.
struct DisplacementPeak {
  Location centre;
  double half_side = 0;
  double score = 0;
  double excess = 0;

  [[nodiscard]] bool holds(Location step) const {
    return std::abs(step.x - centre.x) < half_side && std::abs(step.y - centre.y) < half_side;
  }
  /// 1 within it, -1 opposite it, and else 0.
  [[nodiscard]] int side_of(Location step) const { return holds(step) - holds(step * -1); }
};

/// A histogram of the displacements between two types, with 0 in its middle cell.
class DisplacementGrid {
 public:
  DisplacementGrid(double reach, double expected_pairs)
      : half_(static_cast<int>(std::clamp(std::sqrt(expected_pairs) / 2, 12.0, 160.0))),
        per_length_(half_ / reach),
        sums_(stride() * stride()) {}

  [[nodiscard]] double cells() const { return static_cast<double>(sums_.size()); }

  void add(Location step) {
    const auto cell = [this](double length) { return static_cast<int>(length * per_length_ + half_ + 1.5); };
    ++sums_[cell(step.y) * stride() + cell(step.x)];
  }

  /// Tries squares of 3, 5, 9, ... cells a side. No more may be added afterwards.
  [[nodiscard]] DisplacementPeak highest_peak(double least_excess) {
    for (int row = 1; row < stride(); ++row) {
      std::uint32_t in_row = 0;
      for (int at = row * stride(); at < (row + 1) * stride(); ++at)
        sums_[at] = (in_row += sums_[at]) + sums_[at - stride()];
    }
    DisplacementPeak best;
    for (int arm = 1; 4 * arm < half_; arm *= 2) {
      const int room = half_ - 3 * arm - 1;
      for (int y = -room / arm * arm; y <= room; y += arm) {
        for (int x = -room / arm * arm; x <= room; x += arm) {
          if (x * x + y * y <= room * room && count(x, y, arm) >= least_excess + count(-x, -y, arm))
            best = std::ranges::max(best, peak_at(x, y, arm, least_excess), {}, &DisplacementPeak::score);
        }
      }
    }
    return best;
  }

 private:
  [[nodiscard]] int stride() const { return 2 * half_ + 2; }

  /// In the square that reaches `arm` cells from this one.
  [[nodiscard]] double count(int x, int y, int arm) const {
    const auto up_to = [&](int dx, int dy) {
      return sums_[(y + dy + half_ + 1) * stride() + x + dx + half_ + 1];
    };
    return up_to(arm, arm) - up_to(arm, -arm - 1) - up_to(-arm - 1, arm) + up_to(-arm - 1, -arm - 1);
  }

  [[nodiscard]] DisplacementPeak peak_at(int x, int y, int arm, double least_excess) const {
    const double here = count(x, y, arm);
    const double opposite = count(-x, -y, arm);
    const double wider = count(x, y, 2 * arm + 1);
    const double share_of_wider = std::pow((2 * arm + 1.0) / (4 * arm + 3), 2);
    const double by_chance = std::max(opposite, (wider - here) * share_of_wider / (1 - share_of_wider));
    if (here - by_chance < std::max(least_excess, by_chance / 4)) return {};
    return {Location{1.0 * x, 1.0 * y} / per_length_, (arm + 0.5) / per_length_,
            std::min(binomial_score(here, (here + opposite) / 2, here + opposite),
                     binomial_score(here, wider * share_of_wider, wider)),
            here - by_chance};
  }

  int half_;
  double per_length_;
  std::vector<std::uint32_t> sums_;  ///< Counts, and then their sums from one corner; with a border of zeros.
};

/// Calls visit(a × the compared types + b, the point of a, that of b) for the close pairs of types a < b.
void for_each_displacement(const FittedPattern& fit, const ComparedTypes& compared, auto visit) {
  for (const Patch& tile : fit.tiles) {
    ClosePairs(tile.points, fit.reach).for_each([&](PointNumber first, PointNumber second, double) {
      const bool rises = tile.points[first].type < tile.points[second].type;
      const Point& from = tile.points[rises ? first : second];
      const Point& to = tile.points[rises ? second : first];
      const std::size_t a = compared.place_of(from.type);
      const std::size_t b = compared.place_of(to.type);
      if (a < b && b < compared.size()) visit(a * compared.size() + b, from, to);
    });
  }
}

struct PeakCandidates {
  std::vector<DisplacementPeak> by_pair;  ///< With a score of 0 where there is none.
  double critical = 0;
};

PeakCandidates find_peaks(const FittedPattern& fit, const ComparedTypes& compared) {
  constexpr double least_share_of_points = 0.05;
  constexpr double fewest_pairs = 16;
  constexpr double neighbours = 80;
  const std::size_t types = compared.size();
  const auto rarer = [&](std::size_t pair) {
    return std::min(compared.count_at(pair / types), compared.count_at(pair % types));
  };
  std::vector<std::optional<DisplacementGrid>> grids(types * types);
  double tests = 0;
  for (std::size_t pair = 0; pair < grids.size(); ++pair) {
    if (pair / types >= pair % types || rarer(pair) < fewest_pairs) continue;
    const double pairs = compared.count_at(pair / types) * compared.count_at(pair % types);
    tests += grids[pair].emplace(fit.reach, pairs * neighbours / fit.sample.points.size()).cells() / 2;
  }
  for_each_displacement(fit, compared, [&](std::size_t pair, const Point& from, const Point& to) {
    if (grids[pair]) grids[pair]->add(location_of(to) - location_of(from));
  });
  PeakCandidates peaks{std::vector<DisplacementPeak>(grids.size()), critical_score(tests)};
  for (std::size_t pair = 0; pair < grids.size(); ++pair) {
    if (!grids[pair]) continue;
    const DisplacementPeak peak =
        grids[pair]->highest_peak(std::max(fewest_pairs, least_share_of_points * rarer(pair)));
    if (peak.score > peaks.critical) peaks.by_pair[pair] = peak;
  }
  return peaks;
}

/// How many more of the links between two types lie in the peak than opposite it.
double linked_excess(const Patch& sample, TypePair types, const DisplacementPeak& peak) {
  double excess = 0;
  for (LinkProbability link : sample.links) {
    if (sample.points[link.a].type > sample.points[link.b].type) std::swap(link.a, link.b);
    if (TypePair{sample.points[link.a].type, sample.points[link.b].type} == types)
      excess += link.probability * peak.side_of(sample.displacement(link.a, link.b));
  }
  return excess;
}

struct PeakCheck {
  OffsetsCheck check{.passed = true};
  bool is_linked = false;  ///< The fit has found most of the peak's pairs.
};

/// Looks among all close pairs, since the fit links none at a displacement that it did not find.
PeakCheck check_peaks(const FittedPattern& fit) {
  const ComparedTypes compared(fit.tiles, fit.pattern.types.size());
  const PeakCandidates peaks = find_peaks(fit, compared);
  PeakCheck found;
  if (std::ranges::max(peaks.by_pair, {}, &DisplacementPeak::score).score == 0) return found;

  struct Recount {
    NeighbourhoodSum surplus;
    Location steps{};
    double pairs = 0;
  };
  std::map<std::size_t, Recount> recounts;
  for_each_displacement(fit, compared, [&](std::size_t pair, const Point& from, const Point& to) {
    const DisplacementPeak& peak = peaks.by_pair[pair];
    const Location step = location_of(to) - location_of(from);
    const int side = peak.side_of(step);
    if (side == 0) return;
    Recount& recount =
        recounts.try_emplace(pair, Recount{NeighbourhoodSum(6 * peak.half_side)}).first->second;
    recount.surplus.add_between(from, to, side);
    if (side < 0) return;
    recount.steps = recount.steps + step;
    ++recount.pairs;
  });
  double highest = peaks.critical;
  for (const auto& [pair, recount] : recounts) {
    if (recount.surplus.score() <= highest) continue;
    highest = recount.surplus.score();
    const DisplacementPeak& peak = peaks.by_pair[pair];
    const TypePair types{compared.type_at(pair / compared.size()), compared.type_at(pair % compared.size())};
    found = {{false, types, recount.steps / recount.pairs, undefined, peak.excess * fit.scale()},
             linked_excess(fit.sample, types, peak) > peak.excess / 2};
  }
  return found;
}

/// The displacements along one axis of the links between two types, weighted by their precision.
struct AxisMean {
  NeighbourhoodSum standardised;
  double steps = 0;
  double precision = 0;
  double links = 0;

  void add(const Point& a, const Point& b, double step, double variance, double probability) {
    if (variance <= 0) return;
    standardised.add_between(a, b, probability * step / std::sqrt(variance));
    steps += probability * step / variance;
    precision += probability / variance;
    links += probability;
  }

  [[nodiscard]] double mean() const { return precision > 0 ? steps / precision : undefined; }
  [[nodiscard]] double mean_in_deviations() const { return mean() * std::sqrt(precision / links); }
};

OffsetsCheck check_mean_displacements(const FittedPattern& fit) {
  constexpr double deviations_that_matter = 0.25;
  const Patch& sample = fit.sample;
  double variances = 0;
  double links = 0;
  for (const LinkProbability& link : sample.links) {
    if (!fit.predicts(link)) continue;
    variances += link.probability * fit.variance(link);
    links += link.probability;
  }
  const double side = std::max(6 * std::sqrt(variances / links), 1e-6 * fit.reach);
  const AxisMean empty{NeighbourhoodSum(side)};
  std::map<TypePair, std::array<AxisMean, 3>> by_pair;
  for (LinkProbability link : sample.links) {
    if (sample.points[link.a].type > sample.points[link.b].type) std::swap(link.a, link.b);
    if (!fit.predicts(link)) continue;
    const Point& a = sample.points[link.a];
    const Point& b = sample.points[link.b];
    auto& [x, y, z] = by_pair.try_emplace({a.type, b.type}, std::array{empty, empty, empty}).first->second;
    const Location step = sample.displacement(link.a, link.b);
    x.add(a, b, step.x, fit.variance(link), link.probability);
    y.add(a, b, step.y, fit.variance(link), link.probability);
    if (fit.pattern.z_density)
      z.add(a, b, sample.rise(link.a, link.b), fit.z_variance(link), link.probability);
  }

  OffsetsCheck check{.passed = true};
  double highest = critical_score((fit.pattern.z_density ? 6.0 : 4.0) * by_pair.size());
  for (const auto& [types, axes] : by_pair) {
    for (const AxisMean& axis : axes) {
      const double score = std::abs(axis.standardised.score());
      if (score <= highest || std::abs(axis.mean_in_deviations()) < deviations_that_matter) continue;
      highest = score;
      check = {false, types, {axes[0].mean(), axes[1].mean()}, axes[2].mean()};
    }
  }
  return check;
}

}  // namespace

OffsetsCheck check_offsets(const FittedPattern& fit, bool clusters) {
  const PeakCheck peak = check_peaks(fit);
  if (!clusters || (peak.check.passed == false && !peak.is_linked)) return peak.check;
  const OffsetsCheck mean = check_mean_displacements(fit);
  return mean.passed == false ? mean : peak.check;
}

}  // namespace compclust

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>

#include "analysis/checks/checks.hpp"
#include "analysis/checks/scores.hpp"
#include "spatial/close_pairs.hpp"

// Crowding brings points of all types together, and clusters only those of different types. So a lack of
// equal types among the close pairs counts the links with no help from g.

namespace compclust {
namespace {

/// Labels are exchanged within small tiles, so that types may keep to regions of their own.
constexpr std::size_t relabelled_points = 128;
constexpr double least_tile_in_radii = 12;
constexpr double least_supported_share = 0.75;
/// Clusters that rest on g alone are doubted at the 10 % level. Few true ones do, so that costs little.
constexpr double score_of_doubt = 1.28;
constexpr double least_bandwidth_in_radii = 3;

/// What makes a pair close.
struct Cylinder {
  double radius = 0;
  double half_height = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool holds(const Patch& patch, PointNumber a, PointNumber b) const {
    return squared_length(patch.displacement(a, b)) <= radius * radius &&
           std::abs(patch.rise(a, b)) <= half_height;
  }
  [[nodiscard]] double links_in(const Patch& patch) const {
    double links = 0;
    for (const LinkProbability& link : patch.links)
      links += holds(patch, link.a, link.b) ? link.probability : 0;
    return links;
  }
};

double total_probability(const Patch& patch) { return Cylinder{HUGE_VAL}.links_in(patch); }

/// The size that this share of the links do not exceed.
double linked_quantile(const Patch& patch, double share, auto size_of) {
  std::vector<std::pair<double, double>> sizes;
  sizes.reserve(patch.links.size());
  for (const LinkProbability& link : patch.links) sizes.emplace_back(size_of(link), link.probability);
  std::ranges::sort(sizes);
  double left = share * total_probability(patch);
  for (const auto& [size, probability] : sizes) {
    if ((left -= probability) <= 0) return size;
  }
  return 0;
}

/// Under the paper's model its radius is 1.5 σ, which holds 83 % of the links.
Cylinder cylinder_of_links(const FittedPattern& fit) {
  const Patch& sample = fit.sample;
  const double square = linked_quantile(
      sample, 0.83, [&](const auto& link) { return squared_length(sample.displacement(link.a, link.b)); });
  // Most links may have no length at all, where one thing is recorded under several types.
  const double variance = linked_quantile(sample, 0.5, [&](const auto& link) { return fit.variance(link); });
  Cylinder close{std::clamp(std::sqrt(std::max(square, variance)) * (1 + 1e-9), 1e-9 * fit.reach, fit.reach)};
  if (fit.pattern.z_density) {
    close.half_height = linked_quantile(
        sample, 0.95, [&](const auto& link) { return std::abs(sample.rise(link.a, link.b)); });
  }
  return close;
}

/// Under a random relabelling, the chances of equal types in one pair, in two that share a point, and in two
/// that do not.
struct EqualChances {
  double one = 0;
  double adjacent = 0;
  double apart = 0;

  explicit EqualChances(const std::vector<Point>& points) {
    std::map<TypeIndex, double> counts;
    for (const Point& point : points) ++counts[point.type];
    for (const auto& [type, n] : counts) {
      apart += n * (n - 1) * ((n - 2) * (n - 3) + 2 * one);
      adjacent += n * (n - 1) * (n - 2);
      one += n * (n - 1);
    }
    const auto n = static_cast<double>(points.size());
    one /= std::max(1.0, n * (n - 1));
    adjacent /= std::max(1.0, n * (n - 1) * (n - 2));
    apart /= std::max(1.0, n * (n - 1) * (n - 2) * (n - 3));
  }

  /// Of the number of equal pairs (Cliff and Ord's join count). `forks` is the sum of degree × (degree - 1).
  [[nodiscard]] double variance(double pairs, double forks) const {
    const double mean_square = pairs * one + forks * adjacent + (pairs * pairs - pairs - forks) * apart;
    return std::max(0.0, mean_square - pairs * pairs * one * one);
  }
};

/// The close pairs of equal types, and what three accounts expect of them.
struct EqualPairs {
  double seen = 0;
  double by_relabelling = 0;
  double relabelling_variance = 0;
  double by_model = 0;  ///< Relabelling of the pairs that are not linked.
  double model_variance = 0;
  double by_density = 0;
  double links = 0;
  double lack_from_links = 0;  ///< The fall in `seen` that the links would cause.

  void add(const Patch& tile, const Cylinder& close, const std::optional<ZDensity>& z_density) {
    if (tile.points.size() < 2) return;
    std::vector<double> degrees(tile.points.size());
    double pairs = 0;
    double forks = 0;
    ClosePairs(tile.points, close.radius).for_each([&](PointNumber a, PointNumber b, double) {
      if (!close.holds(tile, a, b)) return;
      ++pairs;
      forks += 2 * (degrees[a]++ + degrees[b]++);
      seen += tile.points[a].type == tile.points[b].type;
    });
    const EqualChances chances(tile.points);
    const double variance = chances.variance(pairs, forks);
    const double linked = close.links_in(tile);
    const double all_pairs = tile.points.size() * (tile.points.size() - 1.0) / 2;
    // Linked pairs are all of different types, which leaves a little more room for equal ones among the rest.
    const double unlinked_chance =
        chances.one * all_pairs / std::max(1.0, all_pairs - total_probability(tile));
    by_relabelling += pairs * chances.one;
    relabelling_variance += variance;
    by_model += (pairs - linked) * unlinked_chance;
    model_variance += variance * (pairs - linked) / std::max(pairs, 1.0);
    links += linked;
    lack_from_links += linked * unlinked_chance * (1 - pairs / all_pairs);

    const double area = std::numbers::pi * close.radius * close.radius;
    for (std::size_t at = 0; at < tile.points.size(); ++at) {
      const double in_z = z_density ? 2 * close.half_height * (*z_density)(tile.measurements[at].z) : 1;
      by_density += chances.one * tile.intensities[at] * area * std::min(in_z, 1.0) / 2;
    }
  }

  [[nodiscard]] double excess_score() const {
    return relabelling_variance > 0 ? (by_relabelling - seen) / std::sqrt(relabelling_variance) : 0;
  }
  [[nodiscard]] double shortfall_score() const {
    return model_variance > 0 ? poisson_score(seen, by_model) * std::sqrt(by_model / model_variance) : 0;
  }
  /// The pairs of different types that come with the equal ones beyond g's.
  [[nodiscard]] double different_by_crowding() const {
    return (seen - by_density) * (links / lack_from_links - 1);
  }
};

}  // namespace

LabelsCheck check_labels(const FittedPattern& fit, const PairingScan& scan) {
  const Cylinder close = cylinder_of_links(fit);
  EqualPairs equal;
  for (const Patch& large : fit.tiles) {
    for (const Patch& tile : cut_into_tiles(large, relabelled_points, least_tile_in_radii * close.radius))
      equal.add(tile, close, fit.pattern.z_density);
  }
  if (equal.lack_from_links <= 0) return {};

  LabelsCheck check;
  check.radius = close.radius;
  check.model_links = close.links_in(fit.sample) * fit.scale();
  const double links_for_each_lacking = check.model_links / equal.lack_from_links;
  check.label_links = (equal.by_relabelling - equal.seen) * links_for_each_lacking;
  check.standard_error = std::sqrt(equal.relabelling_variance) * links_for_each_lacking;
  check.crowding = equal.seen / equal.by_density;
  // A type that repels itself lowers the equal pairs too, and then only the scan's second null can tell.
  check.shows_excess =
      scan.shows_excess || (!scan.types_keep_apart && equal.excess_score() > critical_score(1));

  const double shortfall =
      check.label_links < least_supported_share * check.model_links ? equal.shortfall_score() : 0;
  // Where close pairs far outnumber the links, the labels' count is too noisy to refute them. But equal types
  // that crowd enough to explain the links then leave them with no support.
  const bool density_is_too_smooth = equal.different_by_crowding() > equal.links / 3 &&
                                     poisson_score(equal.seen, equal.by_density) > critical_score(1);
  if (shortfall > critical_score(1) || (!check.shows_excess && density_is_too_smooth)) {
    check.cause = LabelsCheck::Cause::crowding;
  } else if (!check.shows_excess && scan.types_keep_apart) {
    check.cause = LabelsCheck::Cause::even_spacing;
  }
  // Without the labels, only their scale tells clusters from unevenness that the kernel has smoothed away.
  const double bandwidth = fit.pattern.bandwidth;
  const bool is_as_wide_as_kernel = bandwidth > 0 && bandwidth < least_bandwidth_in_radii * close.radius;
  const bool is_doubtful = shortfall >= score_of_doubt || is_as_wide_as_kernel;
  check.passed = check.cause == LabelsCheck::Cause::unclear && (check.shows_excess || !is_doubtful);
  return check;
}

}  // namespace compclust

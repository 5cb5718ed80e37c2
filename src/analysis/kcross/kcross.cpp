#include "analysis/kcross/kcross.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "compclust/error.hpp"
#include "model/model.hpp"
#include "spatial/close_pairs.hpp"

namespace compclust {
namespace {

constexpr std::size_t distance_steps = 100;

/// The paper's 15 km is about one and a half mean spacings. Rounded to two digits.
double default_max_distance(const PatternInfo& pattern) {
  const Box box = pattern.window.bounds();
  const double distance = std::min(1.5 * mean_spacing(pattern), std::min(box.width(), box.height()) / 4);
  return std::stod(fmt::format("{:.1e}", distance));
}

void check_distance(const char* option, double distance, const PatternInfo& pattern,
                    std::span<const Point> points) {
  constexpr double most_pairs = 2e9;
  const Box box = pattern.window.bounds();
  const double longest = std::hypot(box.width(), box.height());
  if (!(distance >= 1e-9 * longest && distance <= longest)) {
    throw InputError(
        fmt::format("{} is {:g}; give a distance above 0 and within the window, which is {:.4g} across",
                    option, distance, longest));
  }
  if (const double pairs = ClosePairs(points, distance).candidates(); pairs > most_pairs) {
    throw InputError(
        fmt::format("{} {:g} means looking at {:.2g} pairs of points in each simulation, and the "
                    "limit is {:g}; give a shorter one",
                    option, distance, pairs, most_pairs));
  }
}

void check_kcross_options(const KcrossOptions& options, double max_distance) {
  constexpr int most_simulations = 99'999;
  if (options.simulations < 1 || options.simulations > most_simulations) {
    throw InputError(fmt::format("--simulations is {}; give 1 to {}", options.simulations, most_simulations));
  }
  if (!(options.min_distance >= 0 && options.min_distance < max_distance)) {
    throw InputError(
        fmt::format("--min-distance is {:g}; it must be at least 0 and below --max-distance, which is {:g}",
                    options.min_distance, max_distance));
  }
  if (options.null != NullModel::strauss && (options.strauss_radius || options.strauss_gamma)) {
    throw InputError("--strauss-radius and --strauss-gamma need --null strauss");
  }
  if (const double gamma = options.strauss_gamma.value_or(1); !(gamma >= 0 && gamma <= 1)) {
    throw InputError(fmt::format("--strauss-gamma is {:g}; give 0 (a hard core) to 1 (no repulsion)", gamma));
  }
}

double intensity_bandwidth(const PatternInfo& pattern, const KcrossOptions& options, double max_distance) {
  if (pattern.density_source != "kde") return 0;
  if (options.keep_bandwidth) {
    if (pattern.bandwidth >= 1e-3 * max_distance) return pattern.bandwidth;
    throw InputError(
        fmt::format("--bandwidth {:g} is too narrow to test distances up to {:g}; give a wider one",
                    pattern.bandwidth, max_distance));
  }
  // Unevenness that the types share and the kernel smooths away would pass for attraction, so smooth less
  // than is best for an estimate, and no further than it takes to break up the pairs that are tested.
  return std::min(pattern.bandwidth / 2, std::max(2 * mean_spacing(pattern), max_distance));
}

Strauss strauss_null(const PointsByType& observed, const TypeIntensities& intensities,
                     const KcrossOptions& options, double max_distance) {
  std::vector<double> radii;
  std::vector<double> gammas;
  for (int step = 1; step <= 20; ++step) radii.push_back(max_distance * step / 20);
  for (int step = 100; step >= 0; --step) gammas.push_back(step / 100.0);
  if (options.strauss_radius) radii = {*options.strauss_radius};
  if (options.strauss_gamma) gammas = {*options.strauss_gamma};
  Random random({.seed = options.seed, .purpose = Purpose::null_simulation, .chain = 1});
  return fit_strauss(observed, intensities, radii, gammas, random);
}

/// Independent types, each with as many points as were observed.
PointsByType null_pattern(const PointsByType& observed, const TypeIntensities& intensities,
                          const std::optional<Strauss>& strauss, Random random) {
  PointsByType pattern;
  for (const std::vector<Point>& points : observed) {
    const auto draw = [&](std::size_t i) { return intensities.draw(points[i], random); };
    std::vector<Point>& drawn = pattern.emplace_back();
    for (std::size_t i = 0; i < points.size(); ++i) drawn.push_back(draw(i));
    if (strauss && strauss->gamma < 1) repel(drawn, *strauss, intensities.bounds(), draw, random);
  }
  return pattern;
}

/// Each pair's, and last their average.
std::vector<Curve> k_functions(const PointsByType& pattern, const TypeIntensities& intensities,
                               const CrossK& estimator, std::span<const double> products) {
  std::vector<Point> points;
  std::vector<double> at_points;
  for (const std::vector<Point>& of_type : pattern) {
    const std::vector<double> values = intensities.at(of_type);
    points.insert(points.end(), of_type.begin(), of_type.end());
    at_points.insert(at_points.end(), values.begin(), values.end());
  }
  std::vector<Curve> k = estimator.by_pair(points, at_points);
  k.push_back(weighted_average(k, products));
  return k;
}

std::vector<Curve> l_functions(std::vector<Curve> curves) {
  for (Curve& curve : curves) curve = l_function(std::move(curve));
  return curves;
}

/// L is a multiple of the root of a count of pairs, and the root of a Poisson count has a deviation of 1/2.
/// Where weights are very uneven a type counts as fewer points, so that its heaviest pair moves L by at most
/// four deviations, and rare accidents do not set the bar for all pairs of types.
std::vector<double> least_sd_of_l(const PointsByType& observed, const TypeIntensities& intensities,
                                  double area) {
  std::vector<double> counts;
  for (const std::vector<Point>& points : observed) {
    counts.push_back(
        std::min(static_cast<double>(points.size()), 2 * area * std::ranges::min(intensities.at(points))));
  }
  std::vector<double> values = pair_products(counts);
  values.push_back(std::accumulate(values.begin(), values.end(), 0.0));
  for (double& value : values) value = std::sqrt(area / (std::numbers::pi * value)) / 2;
  return values;
}

std::vector<std::string> kcross_warnings(const KcrossResult& result, const KcrossOptions& options) {
  std::vector<std::string> warnings;
  if (options.simulations < 19) {
    warnings.push_back(
        fmt::format("With --simulations {} no p-value can reach 0.05; that takes 19.", options.simulations));
  }
  if (result.k.back().front() > 0 && options.min_distance == 0) {
    warnings.emplace_back(
        "Some points of different types lie at the very same place, which counts as attraction. If rounding "
        "put "
        "them there, set --min-distance to a few times the rounding step.");
  }
  if (result.bandwidth > 0 && result.bandwidth < result.r.back() / 4) {
    warnings.push_back(
        fmt::format("The bandwidth, {:.3g}, is far below the largest distance, {:.3g}: attraction over more "
                    "than about the "
                    "bandwidth is taken for uneven density, and goes unseen.",
                    result.bandwidth, result.r.back()));
  }
  return warnings;
}

}  // namespace

KcrossResult kcross(const PatternInfo& pattern, std::span<const Point> points, const KcrossOptions& options,
                    const SimulationRanks& ranks) {
  const double max_distance = options.max_distance.value_or(default_max_distance(pattern));
  check_distance("--max-distance", max_distance, pattern, points);
  if (options.strauss_radius) check_distance("--strauss-radius", *options.strauss_radius, pattern, points);
  check_kcross_options(options, max_distance);

  KcrossResult result;
  result.bandwidth = intensity_bandwidth(pattern, options, max_distance);
  const PointsByType observed = split_by_type(points);
  const TypeIntensities intensities(pattern, result.bandwidth);
  if (options.null == NullModel::strauss)
    result.strauss = strauss_null(observed, intensities, options, max_distance);

  const CrossK estimator(pattern.window, pattern.types.size(), max_distance, distance_steps);
  const std::vector<double> products =
      pair_products({pattern.type_counts.begin(), pattern.type_counts.end()});
  result.r = estimator.distances();
  result.k = k_functions(observed, intensities, estimator, products);
  const auto simulate = [&](int number) {
    const Random random({.seed = options.seed,
                         .purpose = Purpose::null_simulation,
                         .block = static_cast<std::uint64_t>(number)});
    const PointsByType simulated = null_pattern(observed, intensities, result.strauss, random);
    return l_functions(k_functions(simulated, intensities, estimator, products));
  };
  const auto first_step = std::ranges::lower_bound(result.r, options.min_distance) - result.r.begin();
  result.tests = test_deviations({.observed = l_functions(result.k),
                                  .least_sd = least_sd_of_l(observed, intensities, pattern.window.area()),
                                  .first_step = std::min<std::size_t>(first_step, distance_steps),
                                  .simulations = options.simulations,
                                  .simulate = simulate},
                                 ranks);
  result.warnings = kcross_warnings(result, options);
  return result;
}

}  // namespace compclust

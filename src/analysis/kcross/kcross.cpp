#include "analysis/kcross/kcross.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/kcross/pooled_cross_k.hpp"
#include "analysis/series.hpp"
#include "compclust/error.hpp"
#include "model/model.hpp"
#include "spatial/close_pairs.hpp"

namespace compclust {
namespace {

constexpr std::size_t distance_steps = 100;

/// A length of each group's window, or of the one window, rising.
std::vector<double> window_lengths(const PatternInfo& pattern,
                                   double (*length)(double width, double height)) {
  std::vector<double> lengths;
  const auto add = [&](const Box& box) { lengths.push_back(length(box.width(), box.height())); };
  if (pattern.groups.empty()) add(pattern.window.bounds());
  for (const Group& group : pattern.groups) add(group.window.bounds());
  std::ranges::sort(lengths);
  return lengths;
}

/// The paper's 15 km is about one and a half mean spacings. Rounded to two digits.
double default_max_distance(const PatternInfo& pattern) {
  const std::vector<double> sides =
      window_lengths(pattern, [](double width, double height) { return std::min(width, height); });
  const double distance = std::min(1.5 * mean_spacing(pattern), sides[sides.size() / 2] / 4);
  return std::stod(fmt::format("{:.1e}", distance));
}

void check_distance(const char* option, double distance, const PatternInfo& pattern,
                    std::span<const GroupPoints> groups) {
  constexpr double most_pairs = 2e9;
  const double longest =
      window_lengths(pattern, [](double width, double height) { return std::hypot(width, height); }).back();
  if (!(distance >= 1e-9 * longest && distance <= longest)) {
    throw InputError(
        fmt::format("{} is {:g}; give a distance above 0 and within the window, which is {:.4g} across",
                    option, distance, longest));
  }
  double pairs = 0;
  for (const GroupPoints& group : groups) pairs += ClosePairs(group.points, distance).candidates();
  if (pairs > most_pairs) {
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
  if (pattern.density_source != "kde" || options.null == NullModel::labels) return 0;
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

Strauss strauss_null(const PooledCrossK& estimator, const KcrossOptions& options, double max_distance) {
  std::vector<double> radii;
  std::vector<double> gammas;
  for (int step = 1; step <= 20; ++step) radii.push_back(max_distance * step / 20);
  for (int step = 100; step >= 0; --step) gammas.push_back(step / 100.0);
  if (options.strauss_radius) radii = {*options.strauss_radius};
  if (options.strauss_gamma) gammas = {*options.strauss_gamma};
  return estimator.fit_strauss(
      radii, gammas, Random({.seed = options.seed, .purpose = Purpose::null_simulation, .chain = 1}));
}

std::vector<Curve> l_functions(std::vector<Curve> curves) {
  for (Curve& curve : curves) curve = l_function(std::move(curve));
  return curves;
}

Random null_stream(const KcrossOptions& options, int pattern) {
  return Random({.seed = options.seed,
                 .purpose = Purpose::null_simulation,
                 .block = static_cast<std::uint64_t>(pattern)});
}

/// Fills in the observed K functions and their tests.
void test_against_null(const PooledCrossK& estimator, const KcrossOptions& options,
                       const SimulationRanks& ranks, KcrossResult& result) {
  const bool relabels = options.null == NullModel::labels;
  result.r = estimator.distances();
  result.k = relabels ? estimator.labelled_k_functions() : estimator.k_functions(estimator.observed());
  const auto simulate = [&](int number) {
    const Random random = null_stream(options, number);
    return l_functions(relabels ? estimator.labelled_k_functions(random)
                                : estimator.k_functions(estimator.independent(result.strauss, random)));
  };
  const auto first_step = std::ranges::lower_bound(result.r, options.min_distance) - result.r.begin();
  result.tests = test_deviations({.observed = l_functions(result.k),
                                  .least_sd = estimator.least_sd_of_l(relabels),
                                  .first_step = std::min<std::size_t>(first_step, distance_steps),
                                  .simulations = options.simulations,
                                  .simulate = simulate},
                                 ranks);
}

/// Adds the pairs within the distance: those of different types to the first count, the others to the second.
void count_close_pairs(const PointsByGroup& pattern, double distance, std::span<std::int64_t> counts) {
  for (const PointsByType& group : pattern) {
    const std::vector<Point> points = joined(group);
    ClosePairs(points, distance).for_each([&](PointNumber i, PointNumber j, double /*squared_distance*/) {
      ++counts[points[i].type == points[j].type ? 1 : 0];
    });
  }
}

EqualTypes compare_equal_types(const PooledCrossK& estimator, KcrossOptions options,
                               const SimulationRanks& ranks, const KcrossResult& result) {
  constexpr int patterns = 20;
  constexpr double standard_deviations = 3;
  EqualTypes equal{.distance = result.r[std::max<std::size_t>(result.tests.overall.peak, 1)]};
  std::array<std::int64_t, 2> observed{};
  count_close_pairs(estimator.observed(), equal.distance, observed);
  std::vector<std::int64_t> simulated(2 * patterns);
  for (int pattern = ranks.rank; pattern < patterns; pattern += ranks.size) {
    count_close_pairs(estimator.independent(result.strauss, null_stream(options, pattern)), equal.distance,
                      std::span(simulated).subspan(2 * pattern));
  }
  ranks.sum(simulated);
  std::array<std::vector<double>, 2> null;
  for (std::size_t at = 0; at < simulated.size(); ++at) null[at % 2].push_back(simulated[at]);
  // One pair in all the patterns is the least that they can show.
  const auto expected = [&](std::size_t kind) { return std::max(mean_of(null[kind]), 1.0 / patterns); };
  equal.different_ratio = observed[0] / expected(0);
  equal.ratio = observed[1] / expected(1);
  equal.attract = observed[1] - expected(1) >
                  standard_deviations * std::sqrt(std::max({variance_of(null[1]), expected(1), 1.0}));

  options.null = NullModel::labels;
  options.simulations = std::min(options.simulations, 99);
  KcrossResult relabelled;
  test_against_null(estimator, options, ranks, relabelled);
  equal.labels_p_value = relabelled.tests.overall.p_value;
  return equal;
}

std::vector<std::string> kcross_warnings(const PatternInfo& pattern, const KcrossResult& result,
                                         const KcrossOptions& options) {
  std::vector<std::string> warnings;
  if (options.simulations < 19) {
    warnings.push_back(
        fmt::format("With --simulations {} no p-value can reach 0.05; that takes 19.", options.simulations));
  }
  if (pattern.has_measurements()) {
    warnings.push_back(fmt::format("The test looks at x and y alone; {} not used.",
                                   !pattern.has_errors && !pattern.has_z_errors ? "z is"
                                   : pattern.z_density                          ? "z and the errors are"
                                                                                : "the errors are"));
  }
  // Relabelling keeps the places, so rounding cannot mislead it.
  if (options.null == NullModel::labels) return warnings;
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
  const std::vector<GroupPoints> groups = split_by_group(points);
  check_distance("--max-distance", max_distance, pattern, groups);
  if (options.strauss_radius) check_distance("--strauss-radius", *options.strauss_radius, pattern, groups);
  check_kcross_options(options, max_distance);

  const double bandwidth = intensity_bandwidth(pattern, options, max_distance);
  const PooledCrossK estimator(pattern, groups, bandwidth, max_distance, distance_steps);
  KcrossResult result;
  result.bandwidth = estimator.smooths() ? bandwidth : 0;
  if (options.null == NullModel::strauss) result.strauss = strauss_null(estimator, options, max_distance);
  test_against_null(estimator, options, ranks, result);
  if (options.null != NullModel::labels && result.tests.overall.p_value <= kcross_level)
    result.equal_types = compare_equal_types(estimator, options, ranks, result);
  result.warnings = kcross_warnings(pattern, result, options);
  return result;
}

}  // namespace compclust

#include "model/simulation.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <set>

#include "compclust/error.hpp"

// Tolerances are four standard errors.

namespace compclust {
namespace {

std::vector<std::vector<Point>> true_clusters(const SimulatedPattern& pattern) {
  std::vector<std::vector<Point>> clusters(pattern.clusters.back());
  for (std::size_t i = 0; i < pattern.points.size(); ++i)
    clusters[pattern.clusters[i] - 1].push_back(pattern.points[i]);
  return clusters;
}

void expect_share(double count, double total, double chance) {
  EXPECT_NEAR(count, total * chance, 4 * std::sqrt(total * chance * (1 - chance)));
}

TEST(Simulation, SizesTypesAndDistancesFollowTheModel) {
  const SimulationOptions options{
      .sigma = 2, .lambda = 30'000, .p = {0.2, 0.5, 0, 0.3}, .keep_outside = true};
  const auto clusters = true_clusters(simulate_pattern(options));
  std::vector<double> counts(5);
  std::vector<double> distances(5);
  std::map<std::set<TypeIndex>, double> type_pairs;
  for (const std::vector<Point>& cluster : clusters) {
    std::set<TypeIndex> types;
    Location centroid;
    for (const Point& point : cluster) {
      types.insert(point.type);
      centroid = {centroid.x + point.x / cluster.size(), centroid.y + point.y / cluster.size()};
    }
    ASSERT_EQ(types.size(), cluster.size());
    ASSERT_TRUE(options.window.contains(centroid));
    ++counts[cluster.size()];
    distances[cluster.size()] +=
        std::hypot(cluster.front().x - cluster.back().x, cluster.front().y - cluster.back().y);
    if (cluster.size() == 2) ++type_pairs[types];
  }
  for (std::size_t size = 1; size <= 4; ++size)
    expect_share(counts[size], clusters.size(), options.p[size - 1]);
  ASSERT_EQ(type_pairs.size(), 6);
  for (const auto& [types, count] : type_pairs) expect_share(count, counts[2], 1.0 / 6);
  const double rayleigh_sd = options.sigma * std::sqrt(4 / std::numbers::pi - 1);
  for (const int size : {2, 4}) {
    EXPECT_NEAR(distances[size] / counts[size], options.sigma, 4 * rayleigh_sd / std::sqrt(counts[size]));
  }
}

/// For a sample that should be standard normal.
void expect_standard_normal(const std::vector<double>& sample) {
  const auto size = static_cast<double>(sample.size());
  EXPECT_NEAR(std::accumulate(sample.begin(), sample.end(), 0.0), 0, 4 * std::sqrt(size));
  EXPECT_NEAR(std::inner_product(sample.begin(), sample.end(), sample.begin(), 0.0), size,
              4 * std::sqrt(2 * size));
}

TEST(Simulation, SetsAndGroupsHaveTheirShares) {
  const auto clusters = true_clusters(simulate_pattern({.lambda = 30'000,
                                                        .p = {0.4, 0.6, 0},
                                                        .keep_outside = true,
                                                        .marks = {0, 1, 0, 2, 3, 0, 1, 0},
                                                        .groups = 4}));
  std::vector<double> sets(8);
  std::vector<double> groups(4);
  for (const std::vector<Point>& cluster : clusters) {
    std::size_t set = 0;
    for (const Point& point : cluster) set |= std::size_t{1} << point.type;
    ++sets[set];
    ++groups[cluster.front().group];
    ASSERT_EQ(cluster.front().group, cluster.back().group);
  }
  const std::vector<double> shares{0, 0.1, 0, 0.4, 0.3, 0, 0.2, 0};
  for (std::size_t set = 0; set < 8; ++set) expect_share(sets[set], clusters.size(), shares[set]);
  for (const double count : groups) expect_share(count, clusters.size(), 0.25);
}

TEST(Simulation, MembersDifferByTheirOffsetsSpreadsAndErrorsAboutAPlainCentroid) {
  const SimulationOptions options{.lambda = 20'000,
                                  .p = {0, 0, 1},
                                  .keep_outside = true,
                                  .marks = {0, 0, 0, 0, 0, 0, 0, 1},
                                  .sigma_by_type = {0, 1, 3},
                                  .offset_x = {0, 5, -2},
                                  .offset_y = {1, 0, 7},
                                  .errors = {{0.1, 2}},
                                  .z_range = {{10, 11}},
                                  .sigma_z = {4, 0.5, 2},
                                  .offset_z = {0, -3, 9},
                                  .z_errors = {{1, 3}}};
  const Pattern pattern = Simulator(options).pattern_of(simulate_pattern(options));
  std::vector<std::vector<double>> scores(6);
  for (std::size_t first = 0; first < pattern.points.size(); first += 3) {
    const Point* at = &pattern.points[first];
    const double* z = &pattern.z[first];
    ASSERT_TRUE(
        options.window.contains({(at[0].x + at[1].x + at[2].x) / 3, (at[0].y + at[1].y + at[2].y) / 3}));
    ASSERT_NEAR((z[0] + z[1] + z[2]) / 3, 10.5, 0.5);
    for (const std::size_t type : {1, 2}) {
      const auto deviation = [&](const std::vector<double>& sigma, const std::vector<double>& errors) {
        return std::hypot(std::hypot(sigma[0], sigma[type]) * std::numbers::inv_sqrtpi, errors[first],
                          errors[first + type]);
      };
      const double planar = deviation(options.sigma_by_type, pattern.errors);
      scores[type - 1].push_back((at[type].x - at[0].x - options.offset_x[type]) / planar);
      scores[type + 1].push_back((at[type].y - at[0].y - options.offset_y[type] + 1) / planar);
      scores[type + 3].push_back((z[type] - z[0] - options.offset_z[type]) /
                                 deviation(options.sigma_z, pattern.z_errors));
    }
  }
  std::ranges::for_each(scores, expect_standard_normal);
  expect_share(std::ranges::count_if(pattern.errors, [](double error) { return error < 0.48; }),
               pattern.errors.size(), 0.2);
}

TEST(Simulation, TheNumberOfClustersIsPoisson) {
  constexpr int patterns = 1000;
  constexpr double lambda = 50'000;
  double sum = 0;
  double squares = 0;
  for (std::uint64_t seed = 0; seed < patterns; ++seed) {
    const double z = (Simulator({.lambda = lambda, .p = {0.5, 0.5}, .seed = seed}).cluster_count() - lambda) /
                     std::sqrt(lambda);
    sum += z;
    squares += z * z;
  }
  EXPECT_NEAR(sum, 0, 4 * std::sqrt(patterns));
  EXPECT_NEAR(squares, patterns, 4 * std::sqrt(2 * patterns));
}

TEST(Simulation, DropsJustThePointsOutsideTheWindow) {
  SimulationOptions options{.sigma = 0.3, .lambda = 200, .p = {0, 1}};
  const SimulatedPattern seen = simulate_pattern(options);
  options.keep_outside = true;
  std::vector<Point> all = simulate_pattern(options).points;
  EXPECT_GT(std::erase_if(all,
                          [&](const Point& point) {
                            return !options.window.contains({point.x, point.y});
                          }),
            0);
  EXPECT_EQ(all, seen.points);
}

TEST(Simulation, CentresFollowARasterWithinAPolygon) {
  // g is x on the triangle under the diagonal, so x has the density 3x², and y / x is uniform.
  Raster slope{{-0.125, -0.125}, 0.25, 5, 5, {}};
  for (int pixel = 0; pixel < 25; ++pixel) slope.values.push_back(pixel % 5);
  const Window triangle(std::vector<Polygon>{{{{0, 0}, {1, 0}, {1, 1}}, {}}});
  const auto points =
      simulate_pattern({.window = triangle, .density = {1, slope}, .lambda = 40'000, .p = {1, 0}}).points;
  for (const double cut : {0.125, 0.4, 0.625, 0.875}) {
    expect_share(std::ranges::count_if(points, [&](const Point& at) { return at.x < cut; }), points.size(),
                 std::pow(cut, 3));
    expect_share(std::ranges::count_if(points, [&](const Point& at) { return at.y < cut * at.x; }),
                 points.size(), cut);
  }
}

TEST(Simulation, RefusesWhatMakesNoSense) {
  EXPECT_THROW(Simulator({.p = {1}}), InputError);
  EXPECT_THROW(Simulator({.p = {0.5, 0.2}}), InputError);
  EXPECT_THROW(Simulator({.sigma = 0, .p = {0.5, 0.5}}), InputError);
  EXPECT_THROW(Simulator({.lambda = 3e9, .p = {0.5, 0.5}}), InputError);
  EXPECT_THROW(Simulator({.density = {1, {{0, 0}, 1, 2, 2, {0, 0, 0, 0}}}, .p = {0.5, 0.5}}), InputError);
}

}  // namespace
}  // namespace compclust

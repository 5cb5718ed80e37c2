#include "spatial/smoothing/kernel_density.hpp"

#include <gtest/gtest.h>

#include <barrier>
#include <cmath>
#include <numbers>
#include <random>
#include <thread>

#include "compclust/error.hpp"
#include "spatial/smoothing/smoother.hpp"
#include "spatial/spatstat_case.hpp"

namespace compclust {
namespace {

const Window hundred_square(Box{0, 0, 100, 100});

class AgainstSpatstat : public testing::TestWithParam<std::string> {
 protected:
  SpatstatCase reference{GetParam()};

  [[nodiscard]] double ratio(BandwidthRule rule, const char* name) const {
    return select_bandwidth({reference.points}, reference.window, rule) /
           reference.values[name].get<double>();
  }
};

INSTANTIATE_TEST_SUITE_P(Windows, AgainstSpatstat, testing::Values("rectangle", "polygon"));

// Most of the difference is spatstat's, which moves each point to the centre of a pixel.
TEST_P(AgainstSpatstat, DensityAgreesWithinOnePerCent) {
  EXPECT_NEAR(reference.window.area(), reference.values["area"].get<double>(), 1e-9);
  double worst = 0;
  for (const nlohmann::json& expected : reference.values["densities"]) {
    const Density density = kernel_density({reference.points}, reference.window, expected["bandwidth"]);
    for (std::size_t i = 0; i < expected["values"].size(); ++i) {
      const double value = density(reference.values["probe_x"][i], reference.values["probe_y"][i]);
      worst = std::max(worst, std::abs(value / expected["values"][i].get<double>() - 1));
    }
  }
  RecordProperty("worst", std::to_string(worst));
  EXPECT_LT(worst, 0.01);
}

// Both search the same 255 values, which lie about 1 % apart here.
TEST_P(AgainstSpatstat, DigglesBandwidthAgrees) {
  RecordProperty("ratio", std::to_string(ratio(BandwidthRule::diggle, "diggle")));
  EXPECT_NEAR(ratio(BandwidthRule::diggle, "diggle"), 1, 0.01);
}

// The reference searches in steps of 1 %, and both criteria are flat at the top.
TEST_P(AgainstSpatstat, TheLikelihoodBandwidthAgrees) {
  RecordProperty("ratio", std::to_string(ratio(BandwidthRule::likelihood, "likelihood")));
  EXPECT_NEAR(ratio(BandwidthRule::likelihood, "likelihood"), 1, 0.03);
}

TEST_P(AgainstSpatstat, TheUnitAndOriginMakeNoDifference) {
  std::vector<Point> points = reference.points;
  std::vector<Polygon> polygons = reference.window.polygons();
  const auto move = [](auto& places) {
    for (auto& at : places) {
      at.x = 1000 * at.x + 4e6;
      at.y = 1000 * at.y - 2e6;
    }
  };
  move(points);
  move(polygons[0].outer);
  for (Ring& hole : polygons[0].holes) move(hole);
  for (const auto rule : {BandwidthRule::automatic, BandwidthRule::diggle}) {
    EXPECT_NEAR(select_bandwidth({points}, Window(polygons), rule) /
                    select_bandwidth({reference.points}, reference.window, rule),
                1000, 1e-3);
  }
}

/// Tight clusters of `size` types, out of four, around centres that are even or thicken to the east.
std::vector<Point> tight_clusters(int clusters, int size, bool uneven, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> share;
  std::vector<Point> points;
  for (int cluster = 0; cluster < clusters; ++cluster) {
    const double x = 99 * (uneven ? std::cbrt(share(random)) : share(random));
    const double y = 99 * share(random);
    for (int member = 0; member < size; ++member) {
      points.push_back(
          {x + share(random), y + share(random), static_cast<TypeIndex>((cluster + member) % 4)});
    }
  }
  return points;
}

TEST(Bandwidth, TheDefaultDoesNotMistakeClustersForDensity) {
  const std::vector<Point> points = tight_clusters(200, 4, false, 1);
  EXPECT_LT(select_bandwidth({points}, hundred_square, BandwidthRule::likelihood), 1);
  EXPECT_GT(select_bandwidth({points}, hundred_square, BandwidthRule::automatic), 10);
}

TEST(Bandwidth, TheDefaultFindsATrendUnderClusters) {
  const std::vector<Point> points = tight_clusters(400, 4, true, 2);
  const double bandwidth = select_bandwidth({points}, hundred_square, BandwidthRule::automatic);
  EXPECT_GT(bandwidth, 3);
  const Density density = kernel_density({points}, hundred_square, bandwidth);
  EXPECT_GT(density(80, 50), 4 * density(20, 50));  // The truth is 16 times.
}

TEST(Bandwidth, TheDefaultFindsRipplesThatNoOneTypeShows) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> share;
  std::vector<Point> points;
  while (points.size() < 20'000) {
    const Point point{100 * share(random), 100 * share(random), static_cast<TypeIndex>(random() % 40)};
    if (1.5 * share(random) < 1 + std::sin(point.x / 2) / 2) points.push_back(point);
  }
  EXPECT_LT(select_bandwidth({points}, hundred_square, BandwidthRule::automatic), 2);
}

TEST(Bandwidth, EveryRuleCopesWithFewOrCoincidentPoints) {
  const Window strip(Box{0, 0, 100, 10});
  for (const std::vector<Point>& points :
       {std::vector<Point>{{5, 5, 0}}, {{0, 0, 0}, {100, 10, 1}}, std::vector<Point>(50, {5, 5, 1})}) {
    for (const auto rule : {BandwidthRule::automatic, BandwidthRule::diggle, BandwidthRule::likelihood}) {
      const Density density = kernel_density({points}, strip, select_bandwidth({points}, strip, rule));
      EXPECT_TRUE(std::isnormal(density(5, 5)));
      EXPECT_TRUE(std::isnormal(density(70, 2)));
    }
  }
}

TEST(KernelDensity, IntegratesToOneOverAPolygon) {
  const SpatstatCase reference("polygon");
  const Density density = kernel_density({reference.points}, reference.window, 6);
  double integral = 0;
  for (int column = 0; column < 600; ++column) {
    for (int row = 0; row < 400; ++row) {
      const Location at{(column + 0.5) / 5, (row + 0.5) / 5};
      if (reference.window.contains(at)) integral += density(at.x, at.y) / 25;
    }
  }
  EXPECT_NEAR(integral, 1, 1e-3);
}

TEST(KernelDensity, RefusesABandwidthThatIsNoDistance) {
  for (const double bandwidth : {0.0, -1.0, std::nan("")}) {
    EXPECT_THROW((void)kernel_density({}, hundred_square, bandwidth), InputError);
  }
}

// Threads stand in for ranks. There are more points than a bandwidth rule looks at.
TEST(KernelDensity, IsTheSameHoweverThePointsAreShared) {
  const std::vector<Point> points = tight_clusters(30'000, 4, true, 3);
  const auto estimate = [](const SharedPoints& shared) {
    return kernel_density(shared, hundred_square,
                          select_bandwidth(shared, hundred_square, BandwidthRule::automatic));
  };
  const std::array<PointNumber, 4> starts{0, 7, 7, 120'000};
  std::array<std::span<std::int64_t>, 3> offered;
  std::barrier all_offered(3, [&]() noexcept {
    for (std::size_t i = 0; i < offered[0].size(); ++i) {
      offered[0][i] = offered[1][i] = offered[2][i] = offered[0][i] + offered[1][i] + offered[2][i];
    }
  });
  std::array<Density, 3> densities;
  std::vector<std::thread> ranks;
  ranks.reserve(3);
  for (std::size_t rank = 0; rank < 3; ++rank) {
    ranks.emplace_back([&, rank] {
      densities[rank] = estimate({std::span(points).subspan(starts[rank], starts[rank + 1] - starts[rank]),
                                  starts[rank], [&](std::span<std::int64_t> values) {
                                    offered[rank] = values;
                                    all_offered.arrive_and_wait();
                                  }});
    });
  }
  const Density alone = estimate({points});
  for (std::thread& rank : ranks) rank.join();
  EXPECT_FALSE(alone.is_uniform());
  for (const Density& density : densities) EXPECT_TRUE(density == alone);
}

/// Σ k(u − x) / e(x) in the square, without a point that lies at u.
double diggle_formula(const std::vector<Point>& points, double bandwidth, const Point& u) {
  const double width = bandwidth * std::numbers::sqrt2;
  const auto inside = [&](double at) { return (std::erf(at / width) + std::erf((100 - at) / width)) / 2; };
  double sum = 0;
  for (const Point& x : points) {
    const double apart = std::hypot(x.x - u.x, x.y - u.y) / width;
    if (apart > 0) sum += std::exp(-apart * apart) / (inside(x.x) * inside(x.y));
  }
  return sum / (std::numbers::pi * width * width);
}

TEST(KernelDensity, FollowsDigglesFormula) {
  const std::vector<Point> points = tight_clusters(300, 1, false, 5);
  const Density density = kernel_density({points}, hundred_square, 5);
  for (const Point& probe : tight_clusters(50, 1, false, 6)) {
    EXPECT_NEAR(300 * density(probe.x, probe.y) / diggle_formula(points, 5, probe), 1, 0.004);
  }
}

// Few points are summed pair by pair, many on pixels.
TEST(Smoother, LeavesOneOutAsTheFormulaDoes) {
  for (const int count : {100, 2000}) {
    const std::vector<Point> points = tight_clusters(count, 1, false, 4);
    const std::vector<double> found = Smoother(hundred_square, 12, 3).leave_one_out(points);
    for (int i = 0; i < 50; ++i) EXPECT_NEAR(found[i] / diggle_formula(points, 12, points[i]), 1, 0.01);
  }
}

TEST(CropToDensity, CutsAlongTheContour) {
  const Density slope{1, {{-50, -50}, 100, 2, 2, {0, 1, 1, 2}}};  // (x + y) / 100
  const Window cropped = crop_to_density(hundred_square, slope, 1.5);
  EXPECT_NEAR(cropped.area(), 50.0 * 50 / 2, 5);
  EXPECT_TRUE(cropped.contains({100, 100}));
  EXPECT_FALSE(cropped.contains({74, 74}));
  EXPECT_THROW((void)crop_to_density(hundred_square, slope, 3), InputError);
}

}  // namespace
}  // namespace compclust

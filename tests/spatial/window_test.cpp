#include "compclust/spatial/window.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <numbers>
#include <random>
#include <set>

#include "compclust/error.hpp"
#include "spatial/bilinear_cells.hpp"
#include "spatial/close_pairs.hpp"
#include "spatial/translation_correction.hpp"

namespace compclust {
namespace {

Ring box_ring(const Box& box) {
  const auto corners = corners_of(box);
  return {corners.begin(), corners.end()};
}

Window window_of_rings(const std::vector<Ring>& rings) {
  std::vector<Polygon> polygons;
  polygons.reserve(rings.size());
  for (const Ring& ring : rings) polygons.push_back({ring, {}});
  return Window(polygons);
}

Window square_with_hole() {
  return Window(std::vector<Polygon>{{box_ring({0, 0, 10, 10}), {box_ring({4, 4, 6, 7})}}});
}

int winding_number(const Ring& ring, Location at) {
  double turn = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Location a{ring[i].x - at.x, ring[i].y - at.y};
    const Location b{ring[(i + 1) % ring.size()].x - at.x, ring[(i + 1) % ring.size()].y - at.y};
    turn += std::atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
  }
  return static_cast<int>(std::lround(turn / (2 * std::numbers::pi)));
}

TEST(Window, ARectangleHoldsItsBoundary) {
  const Window window(Box{1, 2, 4, 6});
  EXPECT_TRUE(window.is_rectangle());
  EXPECT_EQ(window.area(), 12);
  EXPECT_TRUE(window.contains({1, 2}));
  EXPECT_TRUE(window.contains({4, 3}));
  EXPECT_FALSE(window.contains({4.001, 3}));
  EXPECT_FALSE(window.contains({std::nan(""), 3}));
}

TEST(Window, RefusesWhatHasNoArea) {
  EXPECT_THROW(Window(Box{0, 0, 0, 1}), InputError);
  EXPECT_THROW(Window(Box{1, 1, 0, 0}), InputError);
  EXPECT_THROW(Window(Box{0, 0, std::numeric_limits<double>::infinity(), 1}), InputError);
  EXPECT_THROW(window_of_rings({}), InputError);
  EXPECT_THROW(window_of_rings({{{0, 0}, {1, 1}, {2, 2}}}), InputError);
  EXPECT_THROW(window_of_rings({{{0, 0}, {1, 0}, {std::nan(""), 2}}}), InputError);
}

TEST(Window, AHoleIsOutsideButItsEdgeIsInside) {
  const Window window = square_with_hole();
  EXPECT_FALSE(window.is_rectangle());
  EXPECT_EQ(window.area(), 94);
  EXPECT_FALSE(window.contains({5, 5}));
  EXPECT_TRUE(window.contains({4, 5}));
  EXPECT_TRUE(window.contains({2, 7}));  // Level with the hole's corners.
  EXPECT_TRUE(window.contains({10, 10}));
}

TEST(Window, RingsMayBeOpenOrClosedAndTurnEitherWay) {
  const Window open = window_of_rings({{{0, 0}, {4, 0}, {1, 3}}});
  EXPECT_EQ(window_of_rings({{{1, 3}, {4, 0}, {4, 0}, {0, 0}, {1, 3}}}).polygons(), open.polygons());
  EXPECT_EQ(open.area(), 6);
}

TEST(Window, OverlapsCountOnceAndNeighboursJoin) {
  EXPECT_EQ(window_of_rings({box_ring({0, 0, 2, 2}), box_ring({1, 1, 3, 3})}).area(), 7);
  EXPECT_EQ(window_of_rings({box_ring({0, 0, 2, 2}), box_ring({2, 0, 3, 2})}).polygons().size(), 1);
  const Window islands = window_of_rings({box_ring({0, 0, 1, 1}), box_ring({5, 5, 7, 7})});
  EXPECT_EQ(islands.polygons().size(), 2);
  EXPECT_FALSE(islands.contains({3, 3}));
}

TEST(Window, ABowTieKeepsBothLobes) {
  EXPECT_DOUBLE_EQ(window_of_rings({{{0, 0}, {2, 2}, {2, 0}, {0, 2}}}).area(), 2);
}

TEST(Window, AScribbleHoldsWhatItWindsRoundAndIsRebuiltUnchanged) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(4e6, 4e6 + 100);
  for (int scribble = 0; scribble < 30; ++scribble) {
    Ring ring(12);
    for (Location& vertex : ring) vertex = {coordinate(random), coordinate(random)};
    const Window window = window_of_rings({ring});
    EXPECT_EQ(Window(window.polygons()).polygons(), window.polygons());
    for (int probe = 0; probe < 200; ++probe) {
      const Location at{coordinate(random), coordinate(random)};
      ASSERT_EQ(window.contains(at), winding_number(ring, at) != 0) << scribble;
    }
  }
}

TEST(Window, ABufferFollowsSteinersFormulaInAnyUnit) {
  for (const double unit : {1e-6, 1.0, 1e6}) {
    const Window wide = Window(Box{0, 0, 10 * unit, 5 * unit}).buffered(2 * unit);
    const auto area_at = [&](double d) { return (50 + 30 * d + std::numbers::pi * d * d) * unit * unit; };
    EXPECT_GE(wide.area(), area_at(2));
    EXPECT_LE(wide.area(), area_at(2.02));
    for (int step = 0; step <= 50; ++step) {
      const double angle = std::numbers::pi * step / 100;
      EXPECT_TRUE(wide.contains({(10 + 2 * std::cos(angle)) * unit, (5 + 2 * std::sin(angle)) * unit}));
    }
  }
}

TEST(Window, ABufferClosesSmallHoles) {
  EXPECT_FALSE(square_with_hole().buffered(0.5).contains({5, 5.5}));
  EXPECT_TRUE(square_with_hole().buffered(1.1).polygons().front().holes.empty());
  EXPECT_THROW((void)square_with_hole().buffered(-1), InputError);
}

TEST(TranslationCorrection, MatchesTheOverlapOfARightTriangleWithItsShift) {
  const TranslationCorrection correction(window_of_rings({{{0, 0}, {10, 0}, {0, 10}}}), 3);
  EXPECT_NEAR(correction.weight(1, 2), 1 / (0.7 * 0.7), 2e-3);
  EXPECT_NEAR(correction.weight(-1, -2), 1 / (0.7 * 0.7), 2e-3);
  EXPECT_NEAR(correction.weight(1, -2), 1 / (0.8 * 0.8), 2e-3);
}

TEST(ClosePairs, FindsWhatBruteForceFinds) {
  std::mt19937 random(2);
  for (const int height : {1, 40}) {
    std::vector<Point> points(200);
    for (Point& point : points)
      point = {static_cast<double>(random() % 60), static_cast<double>(random() % height)};
    for (const double radius : {0.5, 5.0, 100.0}) {
      std::multiset<std::pair<PointNumber, PointNumber>> found;
      std::multiset<std::pair<PointNumber, PointNumber>> expected;
      ClosePairs(points, radius).for_each([&](PointNumber i, PointNumber j, double) {
        found.insert(std::minmax(i, j));
      });
      for (PointNumber j = 0; j < points.size(); ++j) {
        for (PointNumber i = 0; i < j; ++i) {
          if (std::hypot(points[i].x - points[j].x, points[i].y - points[j].y) <= radius)
            expected.insert({i, j});
        }
      }
      EXPECT_EQ(found, expected);
    }
  }
}

}  // namespace
}  // namespace compclust

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "compclust/spatial/window.hpp"
#include "spatial/polygon_algebra.hpp"
#include "spatial/rings.hpp"
#include "spatial/segment_tree.hpp"

namespace compclust {
namespace {

Ring square_at(double x, double y, double side) {
  return {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}, {x, y}};
}

bool pass_as_disjoint(const std::vector<Polygon>& polygons) {
  return are_disjoint(in_standard_form(polygons));
}

double distance_from(const Window& window, Location at) {
  double least = window.contains(at) ? 0 : HUGE_VAL;
  for_each_ring(window.polygons(), [&](const Ring& ring) {
    for (std::size_t i = 1; i < ring.size(); ++i)
      least = std::min(least, squared_distance_to_segment(at, ring[i - 1], ring[i]));
  });
  return std::sqrt(least);
}

/// By brute force: the outline keeps its distance, and places anywhere are on the right side of it.
void expect_true_buffer(const Window& window, double distance, std::mt19937& random) {
  const Window wide = window.buffered(distance);
  ASSERT_EQ(Window(wide.polygons()).polygons(), wide.polygons());
  for_each_ring(wide.polygons(), [&](const Ring& ring) {
    for (std::size_t i = 1; i < ring.size(); i += 1 + random() % 16) {
      const double reach = distance_from(window, (ring[i - 1] + ring[i]) / 2) / distance;
      ASSERT_GE(reach, 1 - 1e-6) << distance;
      ASSERT_LE(reach, 1.0025) << distance;
    }
  });
  const Box box = window.bounds();
  std::uniform_real_distribution<double> x(box.x0 - 1.1 * distance, box.x1 + 1.1 * distance);
  std::uniform_real_distribution<double> y(box.y0 - 1.1 * distance, box.y1 + 1.1 * distance);
  for (int probe = 0; probe < 100; ++probe) {
    const Location at{x(random), y(random)};
    const double reach = distance_from(window, at) / distance;
    ASSERT_TRUE(wide.contains(at) ? reach <= 1.0025 : reach > 1) << distance;
  }
}

TEST(Buffer, KeepsItsDistanceFromScribbles) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> coordinate(4e6, 4e6 + 100);
  for (int scribble = 0; scribble < 12; ++scribble) {
    Ring ring(14);
    for (Location& vertex : ring) vertex = {coordinate(random), coordinate(random)};
    for (const double distance : {0.01, 1.0, 12.0, 3e3, 1e7})
      expect_true_buffer(Window(std::vector<Polygon>{{ring, {}}}), distance, random);
  }
}

TEST(Buffer, KeepsItsDistanceWhereCornersTouchAndEdgesAreInLine) {
  std::mt19937 random(4);
  for (int mosaic = 0; mosaic < 12; ++mosaic) {
    std::vector<Polygon> tiles;
    for (int tile = 0; tile < 25; ++tile) {
      const auto x = static_cast<double>(random() % 9);
      const auto y = static_cast<double>(random() % 9);
      tiles.push_back({mosaic % 2 == 0 ? square_at(x, y, 1) : Ring{{x, y}, {x + 2, y}, {x + 1, y + 1}}, {}});
    }
    for (const double distance : {0.1, 0.5, std::numbers::sqrt2 / 2, 1.0, 5.0, 2e3})
      expect_true_buffer(Window(tiles), distance, random);
  }
}

TEST(Buffer, KeepsItsDistanceFromSliversThatMeetAtTheirTips) {
  std::mt19937 random(5);
  const Window slivers(std::vector<Polygon>{{{{0, 0}, {10, 1e-5}, {10, 2e-5}}, {}},
                                            {{{0, 0}, {9, 1}, {9, 1.001}}, {}},
                                            {{{0, 5}, {5, 5 + 1e-4}, {10, 5}, {5, 5 + 2e-4}}, {}}});
  for (const double distance : {1e-3, 1.0, 2.5, 100.0}) expect_true_buffer(slivers, distance, random);
}

TEST(AreDisjoint, AllowsTouchesAtPointsAndIslandsInLakes) {
  EXPECT_TRUE(pass_as_disjoint({{square_at(0, 0, 1), {}}, {square_at(1, 1, 1), {}}}));
  EXPECT_TRUE(pass_as_disjoint({{square_at(0, 0, 4), {{{0, 2}, {2, 1}, {2, 3}}}}}));
  EXPECT_TRUE(pass_as_disjoint(
      {{square_at(0, 0, 9), {square_at(1, 1, 7)}}, {square_at(2, 2, 5), {square_at(3, 3, 1)}}}));
}

TEST(AreDisjoint, FindsOverlapsSharedEdgesAndHolesOutOfPlace) {
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 2), {}}, {square_at(1, 1, 2), {}}}));
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 2), {}}, {square_at(2, 1, 2), {}}}));
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 9), {}}, {square_at(1, 1, 1), {}}}));
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 1), {square_at(5, 5, 1)}}}));
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 1), {square_at(5, 5, 1)}}, {square_at(4, 4, 3), {}}}));
  // It crosses the square's edge only at vertices of its own.
  EXPECT_FALSE(pass_as_disjoint({{square_at(0, 0, 4), {}}, {{{3, 2}, {4, 1}, {5, 2}, {4, 3}}, {}}}));
}

}  // namespace
}  // namespace compclust

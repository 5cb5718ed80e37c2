#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "compclust/analysis/link.hpp"
#include "spatial/location.hpp"
#include "spatial/measurement.hpp"

namespace compclust {

/// Points with the posterior's links between them. The model's offsets are already taken off x, y and z.
struct Patch {
  std::vector<Point> points;
  std::vector<Measurement> measurements;  ///< One for each point, and 0 where nothing was measured.
  std::vector<double> intensities;        ///< At each point, the others that g expects in a unit of area.
  std::vector<LinkProbability> links;     ///< By positions in `points`.

  [[nodiscard]] Location displacement(PointNumber from, PointNumber to) const {
    return location_of(points[to]) - location_of(points[from]);
  }
  [[nodiscard]] double rise(PointNumber from, PointNumber to) const {
    return measurements[to].z - measurements[from].z;
  }
};

/// Parts the groups, and halves each until it has at most `most_points` or its halves would be shorter than
/// `least_side`. Links between two tiles are dropped.
std::vector<Patch> cut_into_tiles(const Patch& whole, std::size_t most_points, double least_side = 0);

/// The distance within which a point has about so many others of its tile, and at most a quarter of them.
double radius_holding(const std::vector<Patch>& tiles, double neighbours);

/// The types that are compared two by two: the commonest hundred at most, which bounds time and memory.
class ComparedTypes {
 public:
  static constexpr std::size_t most = 100;

  ComparedTypes(const std::vector<Patch>& tiles, std::size_t types);

  [[nodiscard]] std::size_t size() const { return types_.size(); }
  /// From 0 to size(), which stands for all the types that are left out.
  [[nodiscard]] std::size_t place_of(TypeIndex type) const { return places_[type]; }
  [[nodiscard]] TypeIndex type_at(std::size_t place) const { return types_[place]; }
  [[nodiscard]] double count_at(std::size_t place) const { return counts_[types_[place]]; }

 private:
  std::vector<double> counts_;
  std::vector<TypeIndex> types_;
  std::vector<std::size_t> places_;
};

}  // namespace compclust

#pragma once

#include <compare>
#include <span>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"

namespace compclust {

/// From a point of type `from` to one of type `to`.
struct Displacement {
  TypeIndex from = 0;
  TypeIndex to = 0;
  float x = 0;
  float y = 0;
  float z = 0;
  PointNumber anchor = 0;  ///< The place of its start among the AnchorPoints.
};

/// The points that displacements start from.
struct AnchorPoints {
  std::vector<Point> points;
  double area = 0;  ///< Of their windows.
};

/// A first guess at how the types are out of register. The posterior of the offsets has a false mode wherever
/// a few points happen to line up, so chains must start near the true one.
struct Registration {
  std::vector<Location> offsets;  ///< By type; 0 where nothing stands out.
  std::vector<double> z_offsets;
  double width = 0;  ///< The scatter about the widest of the peaks that were used; 0 if there were none.

  /// The longest displacement between two types.
  [[nodiscard]] double span() const;
};

/// Finds the peak of each pair of types' displacements, at whatever scale it has, and joins the types by the
/// clearest peaks. The displacements are those within ±`reach` on each axis, each pair of types one way
/// round. Their order does not matter.
Registration register_types(std::vector<Displacement> displacements, const AnchorPoints& anchors,
                            std::size_t types, double reach, TypeIndex first_type);

}  // namespace compclust

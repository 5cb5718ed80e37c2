#pragma once

#include <string>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// Polygons as a file gives them.
struct Outline {
  std::vector<Polygon> polygons;
  std::string crs;  ///< Empty unless the file names one.
  /// For each polygon, the value of the property that was asked for; empty where its feature has none.
  std::vector<std::string> labels{};
  std::size_t features = 0;  ///< That have a polygon.
};

/// Every polygon in a geometry, a feature or a collection of either. `text` is UTF-8.
Outline parse_geojson_outline(const std::string& text, const std::string& source,
                              const std::string& property = "");

/// A row for each point and for the centre of each polygon: its two coordinates, and then its feature's
/// properties. Polygons that outline the other features are left out.
Table parse_geojson_points(const std::string& text, const std::string& source);

}  // namespace compclust

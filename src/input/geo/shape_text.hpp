#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// The point that stands for a shape.
struct ShapeCentre {
  Location at;
  std::optional<double> z;  ///< Of a point that has one.
  bool is_area = false;
  std::string crs;  ///< Where the text begins as in "SRID=4326;".
};

/// Whether the text begins as Well-Known Text does, or as the `c(x, y)` that R writes for a point.
bool begins_like_shape(std::string_view text);

/// A point, or the centroid of polygons. Gives nothing for a missing value or an empty shape. Throws
/// InputError for anything else, with a message that the caller prefixes with the row.
std::optional<ShapeCentre> parse_shape(std::string_view text);

/// The centre of the polygons' area, or of their extent if they have none. There must be a corner.
Location centroid_of(const std::vector<Polygon>& polygons);

}  // namespace compclust

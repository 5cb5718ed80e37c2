#pragma once

#include <string>

#include "spatial/raster.hpp"

namespace compclust {

/// An ESRI ASCII grid as a density: NODATA is 0, and the sum times the pixel area is 1.
Raster parse_density_grid(std::string bytes, const std::string& source);

}  // namespace compclust

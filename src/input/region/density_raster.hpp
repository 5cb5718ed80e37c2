#pragma once

#include <string>

#include "spatial/raster.hpp"

namespace compclust {

/// Scales values of 0 or more so that their sum times the pixel area is 1.
Raster as_density(Raster raster, const std::string& source);

}  // namespace compclust

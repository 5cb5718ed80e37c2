#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/formats/tiff_image.hpp"
#include "input/geo/crs.hpp"
#include "spatial/raster.hpp"

// A placed image as a density. `needed` holds the window, if one is given, in the points' `system`.

namespace compclust {

/// In the image's own coordinates. Square, upright pixels are kept as they are. Of an image over the limit,
/// only what is needed is read.
Raster image_density(const TiffImage& image, const CoordinateSystem& system, const std::optional<Box>& needed,
                     std::vector<std::string>& notes);

/// Of an image in another system than the points, resampled in theirs.
Raster projected_density(const TiffImage& image, const Whereabouts& points, const std::optional<Box>& needed,
                         std::vector<std::string>& notes);

}  // namespace compclust

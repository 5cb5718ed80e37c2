#pragma once

#include <string>
#include <vector>

#include "input/formats/tiff_image.hpp"
#include "input/table/geojson.hpp"

namespace compclust {

/// The pixels above 0 of a placed image, along their edges. With `by_label`, the polygons of each value are
/// labelled by it, unless there is only one value.
Outline outline_of_mask(const TiffImage& image, bool by_label, std::vector<std::string>& notes);

}  // namespace compclust

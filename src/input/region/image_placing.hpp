#pragma once

#include <string>
#include <vector>

#include "input/formats/tiff_image.hpp"
#include "input/input_options.hpp"

namespace compclust {

/// Gives an image without georeferencing its grid in the points' `unit`, with a note: x counts columns and y
/// rows. Throws InputError if that unit is a length and nothing tells the pixels' size.
void place_image(TiffImage& image, const LayerOptions& options, const std::string& unit,
                 std::vector<std::string>& notes);

}  // namespace compclust

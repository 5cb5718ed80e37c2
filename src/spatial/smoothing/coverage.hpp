#pragma once

#include "compclust/spatial/window.hpp"
#include "spatial/raster.hpp"

namespace compclust {

/// The share of each pixel that lies in the window. The pixels' centres span its bounding box. Their side is
/// about `pixel`, but such that there are at least 64 along the box and not many more than a million in all.
[[nodiscard]] Raster window_coverage(const Window& window, double pixel);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// For each closed ring, the position of the outer ring of its polygon: its own, unless it is a hole. The
/// inside is on the left. Nothing if edges cross or run along each other, or if any place is wound round
/// other than once or not at all; rings may touch at points. One sweep (Shamos and Hoey), in time n log n for
/// any shape.
[[nodiscard]] std::optional<std::vector<std::uint32_t>> outer_rings_of(const std::vector<const Ring*>& rings);

}  // namespace compclust

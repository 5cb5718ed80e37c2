#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>

#include "report/json.hpp"
#include "spatial/pattern_info.hpp"

// What lies under the map's points, as in assets/data.js.

namespace compclust {

/// Unsigned integers end to end, the lowest byte first.
class PackedBytes {
 public:
  void add(std::uint32_t value, int bytes) {
    for (int byte = 0; byte < bytes; ++byte) bytes_ += static_cast<char>(value >> (8 * byte));
  }
  /// Seven bits a byte, with the eighth set where more follow.
  void add_varint(std::uint32_t value) {
    for (; value >= 128; value >>= 7) add(value | 128, 1);
    add(value, 1);
  }
  [[nodiscard]] std::string base64() const;

 private:
  std::string bytes_;
};

/// Positions as 24-bit steps from the window's south-west corner.
struct MapGrid {
  static constexpr double last_step = (1 << 24) - 1;

  Box bounds;
  double step = std::max(bounds.width(), bounds.height()) / last_step;

  [[nodiscard]] std::uint32_t east(double x) const { return steps(x - bounds.x0); }
  [[nodiscard]] std::uint32_t north(double y) const { return steps(y - bounds.y0); }
  [[nodiscard]] std::uint32_t steps(double length) const {
    return std::lround(std::clamp(length / step, 0.0, last_step));
  }
};

ResultJson window_data(const Window& window, const MapGrid& grid, std::size_t most_vertices = 20'000);

/// Null for a uniform density.
ResultJson density_data(const Window& window, const Density& density, double longer_side = 320);

/// The names, windows and densities of at most the first `groups`: as many as fit in about so many bytes.
ResultJson groups_data(const PatternInfo& pattern, const MapGrid& grid, std::size_t groups,
                       std::size_t bytes);

}  // namespace compclust

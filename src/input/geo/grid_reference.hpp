#pragma once

#include <optional>
#include <string_view>

#include "compclust/spatial/window.hpp"

namespace compclust {

inline constexpr const char* irish_grid_crs = "EPSG:29903";

/// A square of the Ordnance Survey's National Grid or of the Irish Grid, in metres.
struct GridSquare {
  Location centre;
  double side = 0;
  bool is_approximate = false;  ///< Marked "c.", for circa.
  bool is_irish = false;

  /// The paper's "less precise" locations.
  [[nodiscard]] bool is_imprecise() const { return is_approximate || side >= 1000; }
};

/// Reads two letters, or one in Ireland, and 2 to 10 digits, in any case and spacing: "SU 230870",
/// "c. su23 87", "N 303 179". Two digits may be followed by a tetrad or a quadrant: "SP30A", "SP30NE".
/// Gives nothing for a missing value or a placeholder such as "XX0000". Throws InputError for anything else,
/// with a message that the caller prefixes with the row.
std::optional<GridSquare> parse_grid_reference(std::string_view text);

}  // namespace compclust

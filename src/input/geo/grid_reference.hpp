#pragma once

#include <optional>
#include <string_view>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// A square of the Ordnance Survey's National Grid, in metres.
struct GridSquare {
  Location centre;
  double side = 0;
  bool is_approximate = false;  ///< Marked "c.", for circa.

  /// The paper's "less precise" locations.
  [[nodiscard]] bool is_imprecise() const { return is_approximate || side >= 1000; }
};

/// Reads two letters and 2 to 10 digits, in any case and spacing: "SU 230870", "c. su23 87".
/// Gives nothing for a missing value or a placeholder such as "XX0000". Throws InputError for anything else,
/// with a message that the caller prefixes with the row.
std::optional<GridSquare> parse_grid_reference(std::string_view text);

}  // namespace compclust

#pragma once

#include "compclust/spatial/window.hpp"
#include "spatial/raster.hpp"

namespace compclust {

/// Ohser and Stoyan's edge correction: a pair counts for the pairs like it that the window's edge hides.
class TranslationCorrection {
 public:
  /// For pairs up to `reach` apart.
  TranslationCorrection(const Window& window, double reach);

  /// |W| / |W ∩ (W + shift)|, and at most 100, as in spatstat.
  [[nodiscard]] double weight(double dx, double dy) const;

 private:
  Box bounds_;
  Raster overlap_;  ///< The share of a polygon that a shift with dy ≥ 0 keeps; empty for a rectangle.
};

}  // namespace compclust

#pragma once

#include "compclust/spatial/window.hpp"
#include "spatial/raster.hpp"

namespace compclust {

struct EdgeCorrection {
  int lines = 1024;           ///< Along which a polygon's overlap with its shifted self is measured.
  double least_share = 0.01;  ///< A smaller overlap counts as this, which bounds the weight.
};

/// Ohser and Stoyan's edge correction: a pair counts for the pairs like it that the window's edge hides.
class TranslationCorrection {
 public:
  /// For pairs up to `reach` apart.
  TranslationCorrection(const Window& window, double reach, EdgeCorrection manner = {});

  /// |W| / |W ∩ (W + shift)|, and by default at most 100, as in spatstat.
  [[nodiscard]] double weight(double dx, double dy) const;

 private:
  Box bounds_;
  double least_share_;
  Raster overlap_;  ///< The share of a polygon that a shift with dy ≥ 0 keeps; empty for a rectangle.
};

}  // namespace compclust

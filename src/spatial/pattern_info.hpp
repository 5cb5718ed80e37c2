#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/density.hpp"

namespace compclust {

/// All that is known of a pattern apart from its points: small, and the same on every rank.
struct PatternInfo {
  PointNumber point_count = 0;
  std::vector<std::string> types;
  std::vector<std::uint64_t> type_counts;
  Window window;
  Density density;
  std::string density_source;      ///< "uniform", "kde" or "raster".
  double bandwidth = 0;            ///< Of the kernel density; 0 for the other sources.
  std::string unit;                ///< Of the coordinates, as in "km"; empty when unknown.
  std::string crs;                 ///< As PROJ reads it, whatever its own unit; empty when unknown.
  std::vector<std::string> notes;  ///< What was merged, dropped or assumed, in plain sentences.
};

/// One rank's share of a pattern: consecutive rows, perhaps none. The shares follow the order of the ranks.
struct PointSlice {
  PointNumber first = 0;
  std::vector<Point> points;
  std::vector<std::string> names;  ///< Only where the first rank holds every point; else none.
};

/// A pattern ready for analysis, as one rank sees it.
struct Observations {
  PatternInfo pattern;
  PointSlice slice;
};

}  // namespace compclust

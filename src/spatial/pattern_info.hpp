#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/density.hpp"
#include "spatial/measurement.hpp"

namespace compclust {

/// A separate image, frame, cell or plot. No cluster spans two.
struct Group {
  std::string name;
  PointNumber point_count = 0;  ///< At least 1.
  Window window;
  Density density;  ///< Integrates to 1 over the window. The group's g is this times its share of the points.
};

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
  /// Empty unless the points are grouped. Then `window` only holds their windows, and `density` is not used.
  std::vector<Group> groups;
  std::optional<ZDensity> z_density;  ///< Set when the points have z.
  std::string z_unit;
  bool has_errors = false;
  bool has_z_errors = false;
  std::vector<std::string> files;  ///< That the points were read from; empty for points held in memory.
  /// Signs that the input is not what the user meant. A run keeps them among its own warnings.
  std::vector<std::string> warnings;

  [[nodiscard]] bool has_measurements() const { return z_density || has_errors; }
  /// Of the window, or of all the groups' windows together.
  [[nodiscard]] double area() const {
    double total = groups.empty() ? window.area() : 0;
    for (const Group& group : groups) total += group.window.area();
    return total;
  }
};

/// Where a point stands in the user's files.
struct RowOrigin {
  std::uint32_t file = 0;  ///< A position in PatternInfo::files.
  std::uint32_t line = 0;

  bool operator==(const RowOrigin&) const = default;
};

/// What leads from consecutive points back to the user's rows. Each has a value for every point, or none.
struct RowLabels {
  std::vector<std::string> names;
  std::vector<std::string> ids;
  std::vector<RowOrigin> origins;

  [[nodiscard]] RowLabels part(std::size_t first, std::size_t count) const {
    const auto cut = [&]<class Column>(const Column& all) {
      return all.empty() ? Column() : Column(all.data() + first, all.data() + first + count);
    };
    return {cut(names), cut(ids), cut(origins)};
  }
};

/// One rank's share of a pattern: consecutive rows, perhaps none. The shares follow the order of the ranks.
struct PointSlice {
  PointNumber first = 0;
  std::vector<Point> points;
  RowLabels rows;  ///< Only where the first rank holds every point; else none.
  std::vector<Measurement>
      measurements;  ///< One for each point if the pattern has_measurements(); else none.
};

/// A pattern ready for analysis, as one rank sees it.
struct Observations {
  PatternInfo pattern;
  PointSlice slice;
};

}  // namespace compclust

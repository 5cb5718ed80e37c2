#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// Longitude and latitude on WGS 84, as in GeoJSON.
inline constexpr const char* degrees_crs = "OGC:CRS84";
inline constexpr const char* british_grid_crs = "EPSG:27700";

/// What coordinates mean. East or longitude always comes first, whatever order the CRS defines.
struct CoordinateSystem {
  std::string crs;   ///< As PROJ reads it; empty when unknown.
  std::string unit;  ///< Empty for the CRS's own, or when unknown.
};

struct CrsFacts {
  bool is_geographic = false;
  std::string unit;                ///< Of its axes, if projected and the unit has a symbol.
  std::optional<Box> area_of_use;  ///< In degrees.
  bool is_northing_first = false;  ///< And it does not call that axis Y.
};

/// Throws InputError unless PROJ knows it as a geographic or a projected system.
CrsFacts crs_facts(const std::string& crs);

[[nodiscard]] bool is_known_crs(const std::string& crs);

/// Longitude and latitude for a system on the earth, and RA and Dec for one on the sky.
[[nodiscard]] CoordinateSystem degrees_for(const std::string& crs);

/// A code or a PROJ string that says the same, if there is one.
[[nodiscard]] std::string shortest_definition(const std::string& wkt);
[[nodiscard]] std::string wkt_of(const std::string& crs);
/// For a message: of WKT, only the name.
[[nodiscard]] std::string brief_crs(const std::string& crs);

/// Where a pattern lies: some of its points.
struct Whereabouts {
  CoordinateSystem system;
  std::vector<Location> sample;
};

/// From one system to another, by PROJ and with no use of the network. Not for use by two threads at once.
class Transformation {
 public:
  /// Between two datums PROJ has shifts for different regions, which differ by metres where they meet. This
  /// uses one everywhere: the best for most of `pattern`. Throws InputError when there is none.
  Transformation(const CoordinateSystem& from, const CoordinateSystem& to, const Whereabouts& pattern = {});

  /// From a pattern's coordinates to longitude (x) and latitude (y).
  static Transformation to_degrees(const std::string& crs, const std::string& unit) {
    return {{crs, unit}, degrees_for(crs)};
  }

  /// Infinite where the location has no image.
  [[nodiscard]] Location operator()(Location location) const;

 private:
  struct Operation;
  std::shared_ptr<const Operation> operation_;  ///< None between units of one system.
  double from_metres_ = 1;
  double to_metres_ = 1;
};

}  // namespace compclust

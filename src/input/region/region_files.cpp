#include "input/region/region_files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/input_limits.hpp"
#include "input/region/ascii_grid.hpp"
#include "input/region/reconcile.hpp"
#include "input/table/geojson.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/encoding.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// Nothing if the argument is a file's name.
std::optional<Box> parse_rectangle(const std::string& argument) {
  std::error_code unreadable;
  if (std::filesystem::exists(argument, unreadable)) return {};
  Fields fields;
  if (RowSplitter(argument, ',').split_row(fields) != SplitFault::none) return {};
  if (fields.size() == 1 && argument.find_first_not_of("0123456789+-.; ") != std::string::npos) return {};
  std::vector<double> sides;
  for (const std::string& field : fields) {
    const std::optional<double> side = parse_number(field, '.');
    if (side && std::abs(*side) <= limits::coordinate) sides.push_back(*side);
  }
  if (fields.size() != 4 || sides.size() != 4) {
    throw InputError(
        fmt::format("--window {} is neither a file nor four numbers X0,Y0,X1,Y1", in_quotes(argument)));
  }
  if (sides[0] >= sides[2] || sides[1] >= sides[3]) {
    throw InputError(
        fmt::format("--window {} has no area; give the lower left corner and then the upper right: "
                    "X0,Y0,X1,Y1",
                    in_quotes(argument)));
  }
  return Box{sides[0], sides[1], sides[2], sides[3]};
}

Outline read_outline(const std::string& path, const std::string& property) {
  const std::string source = source_name(path);
  std::string bytes = read_file_bytes(path);
  if (bytes.starts_with("PK\3\4")) {
    throw InputError(fmt::format("{}: is a zip archive; a window is a GeoJSON file", source));
  }
  return parse_geojson_outline(decode_text(std::move(bytes), source).text, source, property);
}

/// The points' own system, then the same in the unit that its definition has, and in km.
std::vector<CoordinateSystem> planar_readings(const CoordinateSystem& system) {
  if (system.crs.empty()) return {system};
  std::vector<CoordinateSystem> readings{system};
  for (const std::string& unit : {crs_facts(system.crs).unit, std::string("km")}) {
    if (!unit.empty() && !system.unit.empty() && unit != system.unit) readings.push_back({system.crs, unit});
  }
  return readings;
}

std::vector<CoordinateSystem> window_readings(const Outline& outline, bool is_box, const PointsSeen& points) {
  if (points.system.crs.empty()) return {points.system};
  const bool may_be_degrees = could_be_degrees(extent_of(outline.polygons));
  // Some programs label any coordinates as degrees.
  if (!outline.crs.empty() && (may_be_degrees || !crs_facts(outline.crs).is_geographic))
    return {{outline.crs, ""}};
  std::vector<CoordinateSystem> readings = planar_readings(points.system);
  if (may_be_degrees) {
    readings.insert(is_box && !points.were_degrees ? readings.end() : readings.begin(), {degrees_crs, ""});
  }
  return readings;
}

/// For points of no known system and a window that names its own.
void adopt_window_system(const Outline& outline, const std::string& what, PointsSeen& points,
                         std::vector<std::string>& notes) {
  const CrsFacts facts = crs_facts(outline.crs);
  if (facts.is_geographic && could_be_degrees(extent_of(outline.polygons))) {
    throw InputError(
        fmt::format("{} is in longitude and latitude, but the points' system is not known; name it, as "
                    "in --crs EPSG:27700, or --crs EPSG:4326 if x and y are degrees",
                    what));
  }
  if (facts.is_geographic) return;
  points.system = {outline.crs, points.system.unit.empty() ? facts.unit : points.system.unit};
  notes.push_back(fmt::format("The points are taken to be in the window's system, {}.", outline.crs));
}

}  // namespace

Window window_of(const std::vector<Polygon>& polygons, const std::string& source) {
  try {
    return Window(polygons);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
}

Window read_window(const std::string& argument) {
  if (const std::optional<Box> box = parse_rectangle(argument)) return Window(*box);
  return window_of(read_outline(argument, "").polygons, argument);
}

Raster read_density_raster(const std::string& path) {
  return parse_density_grid(read_file_bytes(path), source_name(path));
}

Outline read_outline_around(const std::string& argument, const std::string& property, PointsSeen& points,
                            std::vector<std::string>& notes) {
  const std::optional<Box> box = parse_rectangle(argument);
  Outline outline = box ? Outline{{polygon_of(*box)}, "", {""}} : read_outline(argument, property);
  const std::string what = box ? "the window" : "the window " + argument;
  if (points.system.crs.empty() && !outline.crs.empty()) {
    adopt_window_system(outline, what, points, notes);
  }
  const CoordinateSystem reading = reading_that_fits(
      outline.polygons, window_readings(outline, box.has_value(), points), points, what, notes);
  const bool is_same_map = reading.crs == points.system.crs;
  if (outline.crs.empty() && is_same_map && reading.unit != points.system.unit) {
    notes.push_back(fmt::format("The window was taken to be in {}, and converted to {}.", reading.unit,
                                points.system.unit));
  } else if (box && !is_same_map) {
    notes.emplace_back(
        "The window was taken to be in longitude and latitude, and projected like the points.");
  }
  outline.polygons = transformed(std::move(outline.polygons), reading, points.system);
  if (box && is_same_map) outline.polygons = {polygon_of(extent_of(outline.polygons))};
  outline.crs = points.system.crs;
  return outline;
}

Raster read_raster_around(const std::string& path, const PointsSeen& points,
                          std::vector<std::string>& notes) {
  Raster raster = read_density_raster(path);
  const CoordinateSystem reading =
      reading_that_fits({polygon_of(raster.extent())}, planar_readings(points.system), points,
                        "the density raster " + path, notes);
  if (reading.unit == points.system.unit) return raster;
  const Transformation rescale(reading, points.system);
  const double pixel = rescale({raster.pixel, 0}).x;
  for (double& value : raster.values) value *= (raster.pixel / pixel) * (raster.pixel / pixel);
  raster.corner = rescale(raster.corner);
  raster.pixel = pixel;
  notes.push_back(fmt::format("The density raster was taken to be in {}, and converted to {}.", reading.unit,
                              points.system.unit));
  return raster;
}

}  // namespace compclust

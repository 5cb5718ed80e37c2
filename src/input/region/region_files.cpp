#include "input/region/region_files.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <optional>

#include "compclust/error.hpp"
#include "input/formats/vector_file.hpp"
#include "input/geo/extent.hpp"
#include "input/geo/sky.hpp"
#include "input/input_limits.hpp"
#include "input/region/ascii_grid.hpp"
#include "input/region/image_density.hpp"
#include "input/region/image_mask.hpp"
#include "input/region/image_placing.hpp"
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

/// The text of a file that is not for GDAL.
std::string region_text(const std::string& path, const char* formats) {
  std::string bytes = read_file_bytes(path);
  refuse_streamed(bytes, source_name(path));
  const bool is_zip = bytes.starts_with("PK\3\4");
  if (!is_zip && kind_of_bytes(bytes) == FileKind::other) return bytes;
  throw InputError(fmt::format("{}: is {}; {}", source_name(path),
                               is_zip ? "a zip archive with no Shapefile, or a damaged one" : "a FITS file",
                               formats));
}

void refuse_layer(const char* option, const std::string& layer) {
  if (!layer.empty()) LayerChoice(option, {layer}).require_all_found();
}

/// The points' own system, then the same in the unit that its definition has, and in km.
std::vector<CoordinateSystem> planar_readings(const CoordinateSystem& system) {
  if (system.crs.empty()) return {system};
  std::vector<CoordinateSystem> readings{system};
  for (const std::string& unit : {crs_facts(system.crs).unit, std::string(is_sky(system.crs) ? "" : "km")}) {
    if (!unit.empty() && !system.unit.empty() && unit != system.unit) readings.push_back({system.crs, unit});
  }
  return readings;
}

std::vector<CoordinateSystem> window_readings(const Outline& outline, bool is_box, const PointsSeen& points) {
  if (points.system.crs.empty()) return {points.system};
  const bool may_be_degrees = could_be_degrees(extent_of(outline.polygons));
  // GeoJSON cannot say that its degrees are on the sky.
  if (is_sky(points.system.crs) && !outline.crs.empty() && crs_facts(outline.crs).is_geographic)
    return {{sky_crs, ""}};
  // Some programs label any coordinates as degrees.
  if (!outline.crs.empty() && (may_be_degrees || !crs_facts(outline.crs).is_geographic))
    return {{outline.crs, ""}};
  std::vector<CoordinateSystem> readings = planar_readings(points.system);
  if (may_be_degrees) {
    readings.insert(is_box && !points.were_degrees ? readings.end() : readings.begin(),
                    degrees_for(points.system.crs));
  }
  return readings;
}

/// For points of no known system and a window or raster, `noun`, that names its own.
void adopt_system_of(const std::string& crs, const Box& extent, const char* noun, const std::string& what,
                     PointsSeen& points, std::vector<std::string>& notes) {
  if (!points.system.crs.empty() || crs.empty()) return;
  const CrsFacts facts = crs_facts(crs);
  if (facts.is_geographic && could_be_degrees(extent)) {
    throw InputError(
        fmt::format("{} is in longitude and latitude, but the points' system is not known; name it, as "
                    "in --crs EPSG:27700, or --crs EPSG:4326 if x and y are degrees",
                    what));
  }
  if (facts.is_geographic) return;
  points.system = {crs, points.system.unit.empty() ? facts.unit : points.system.unit};
  notes.push_back(fmt::format("The points are taken to be in the {}'s system, {}.", noun, brief_crs(crs)));
}

/// `crs` is the raster's own: the points', or empty.
Raster in_unit_of_points(Raster raster, const std::string& crs, const InputOptions& options,
                         const PointsSeen& points, std::vector<std::string>& notes) {
  if (points.sample.empty()) return raster;
  if (crs.empty() && points.were_degrees && points.system.crs != options.crs) {
    throw InputError(
        fmt::format("{}: the points are in degrees, and the raster names no coordinate system; name "
                    "its projection with --crs, or give it as a GeoTIFF",
                    options.density));
  }
  const CoordinateSystem reading =
      reading_that_fits({polygon_of(raster.extent())},
                        crs.empty() ? planar_readings(points.system)
                                    : std::vector<CoordinateSystem>{{crs, crs_facts(crs).unit}},
                        points, "the density raster " + options.density, notes);
  if (reading.unit == points.system.unit) return raster;
  const Transformation rescale(reading, points.system);
  const double pixel = rescale({raster.pixel, 0}).x;
  for (double& value : raster.values) value *= (raster.pixel / pixel) * (raster.pixel / pixel);
  raster.corner = rescale(raster.corner);
  raster.pixel = pixel;
  if (crs.empty()) {
    notes.push_back(fmt::format("The density raster was taken to be in {}, and converted to {}.",
                                reading.unit, points.system.unit));
  }
  return raster;
}

Raster read_tiff_around(const InputOptions& options, PointsSeen& points, std::vector<std::string>& notes) {
  TiffImage image = open_tiff(options.density, "--density-band", options.layers.density, notes);
  place_image(image, options.layers, points.system.unit, notes);
  // The edge of a raster of the world can lie half a pixel beyond the pole.
  const Location middle = image.grid->place({image.columns / 2.0, image.rows / 2.0});
  adopt_system_of(image.crs, {middle.x, middle.y, middle.x, middle.y}, "raster",
                  "the density raster " + options.density, points, notes);
  if (points.system.crs.empty()) image.crs.clear();
  const std::optional<Box> needed =
      points.window ? std::optional(widened(*points.window, points.margin)) : std::nullopt;
  if (!image.crs.empty() && image.crs != points.system.crs)
    return projected_density(image, {points.system, points.sample}, needed, notes);
  Raster raster = image_density(image, points.system, needed, notes);
  return in_unit_of_points(std::move(raster), image.crs, options, points, notes);
}

}  // namespace

Window window_of(const std::vector<Polygon>& polygons, const std::string& source) {
  try {
    return Window(polygons);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
}

Outline read_outline(const InputOptions& options, const std::string& property, const std::string& unit,
                     std::vector<std::string>& notes) {
  const std::string& path = options.window;
  const FileKind kind = kind_of_file(path);
  if (has_layers(kind))
    return read_vector_outline(path, kind, options.layers.window, property, options.format.encoding, notes);
  if (kind == FileKind::tiff) {
    TiffImage image = open_tiff(path, "--window-layer", options.layers.window, notes);
    place_image(image, options.layers, unit, notes);
    return outline_of_mask(image, !property.empty(), notes);
  }
  refuse_layer("--window-layer", options.layers.window);
  if (const std::optional<Box> box = parse_rectangle(path)) return {{polygon_of(*box)}, "", {""}};
  const std::string source = source_name(path);
  std::string text = region_text(path, "a window is GeoJSON, a Shapefile, a GeoPackage or a TIFF mask");
  text = decode_text(std::move(text), source).text;
  return parse_geojson_outline(text, source, property);
}

Outline read_outline_around(const InputOptions& options, const std::string& property, PointsSeen& points,
                            std::vector<std::string>& notes) {
  const bool is_box = parse_rectangle(options.window).has_value();
  Outline outline = read_outline(options, property, points.system.unit, notes);
  const std::string what = is_box ? "the window" : "the window " + options.window;
  adopt_system_of(outline.crs, extent_of(outline.polygons), "window", what, points, notes);
  const CoordinateSystem reading =
      reading_that_fits(outline.polygons, window_readings(outline, is_box, points), points, what, notes);
  const bool is_same_map = reading.crs == points.system.crs;
  if (outline.crs.empty() && is_same_map && reading.unit != points.system.unit) {
    notes.push_back(fmt::format("The window was taken to be in {}, and converted to {}.", reading.unit,
                                points.system.unit));
  } else if (is_box && !is_same_map) {
    notes.push_back(fmt::format("The window was taken to be in {}, and projected like the points.",
                                is_sky(reading.crs) ? "RA and Dec" : "longitude and latitude"));
  }
  outline.polygons =
      transformed(std::move(outline.polygons), reading, points.system, {points.system, points.sample});
  if (is_box && is_same_map) outline.polygons = {polygon_of(extent_of(outline.polygons))};
  outline.crs = points.system.crs;
  points.window = extent_of(outline.polygons);
  return outline;
}

Raster read_raster_around(const InputOptions& options, PointsSeen& points, std::vector<std::string>& notes) {
  constexpr const char* formats = "a density is a GeoTIFF or an ESRI ASCII grid";
  const std::string& path = options.density;
  const FileKind kind = kind_of_file(path);
  if (kind == FileKind::tiff) return read_tiff_around(options, points, notes);
  if (has_layers(kind)) throw InputError(fmt::format("{}: is {}; {}", path, described(kind), formats));
  refuse_layer("--density-band", options.layers.density);
  return in_unit_of_points(parse_density_grid(region_text(path, formats), source_name(path)), "", options,
                           points, notes);
}

}  // namespace compclust

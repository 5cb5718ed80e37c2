#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "input/geo/crs.hpp"
#include "input/input_options.hpp"
#include "input/table/geojson.hpp"
#include "spatial/raster.hpp"

// Windows and rasters from the command line. None of these is collective.

namespace compclust {

/// The window with its coordinates as they stand; those of a plain image are in `unit`. The polygons are
/// labelled by their features' `property`, or by an image's values unless that is empty.
Outline read_outline(const InputOptions& options, const std::string& property, const std::string& unit,
                     std::vector<std::string>& notes);

/// Their union. An InputError starts with `source`.
Window window_of(const std::vector<Polygon>& polygons, const std::string& source);

/// What a window or raster has to agree with.
struct PointsSeen {
  CoordinateSystem system;
  bool were_degrees = false;
  Box extent;
  std::vector<Location> sample;
  double margin = 0;            ///< The buffer that the window will get.
  std::optional<Box> window{};  ///< Its bounds, once it is read.
};

/// These two bring the region into the points' system and unit, with a note, or throw with the likely cause.
/// Points of no known system take on that of a file which names one and holds them. The raster is scaled so
/// that its sum times the pixel area is 1, with no data as 0. If no point is seen, it is taken as it stands.
Outline read_outline_around(const InputOptions& options, const std::string& property, PointsSeen& points,
                            std::vector<std::string>& notes);
Raster read_raster_around(const InputOptions& options, PointsSeen& points, std::vector<std::string>& notes);

}  // namespace compclust

#pragma once

#include <string>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "input/geo/crs.hpp"
#include "input/table/geojson.hpp"
#include "spatial/raster.hpp"

// Windows and rasters from the command line. None of these is collective.

namespace compclust {

/// "X0,Y0,X1,Y1" or a GeoJSON file, with its coordinates as they stand.
Window read_window(const std::string& argument);

/// An ESRI ASCII grid, scaled so that its sum times the pixel area is 1, with NODATA as 0.
Raster read_density_raster(const std::string& path);

/// Their union. An InputError starts with `source`.
Window window_of(const std::vector<Polygon>& polygons, const std::string& source);

/// What a window or raster has to agree with.
struct PointsSeen {
  CoordinateSystem system;
  bool were_degrees = false;
  Box extent;
  std::vector<Location> sample;
  double margin = 0;  ///< The buffer that the window will get.
};

/// These two bring the region into the points' system and unit, with a note, or throw with the likely cause.
/// Points of no known system take on that of a window which names one and holds them. The outline's polygons
/// are labelled by their features' `property`.
Outline read_outline_around(const std::string& argument, const std::string& property, PointsSeen& points,
                            std::vector<std::string>& notes);
Raster read_raster_around(const std::string& path, const PointsSeen& points, std::vector<std::string>& notes);

}  // namespace compclust

#include "input/region/image_density.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "compclust/error.hpp"
#include "input/formats/format_limits.hpp"
#include "input/geo/extent.hpp"
#include "input/region/density_raster.hpp"
#include "spatial/location.hpp"

namespace compclust {
namespace {

using PlaneMap = std::function<Location(Location)>;

Box pixels_of(const TiffImage& image) {
  return {0, 0, static_cast<double>(image.columns), static_cast<double>(image.rows)};
}

/// The bounds of the finite images of a mesh over the box.
Box image_of_box(const Box& box, const PlaneMap& map) {
  constexpr int steps = 64;
  Box bounds = no_extent;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const Location at = map({box.x0 + box.width() * column / steps, box.y0 + box.height() * row / steps});
      if (std::isfinite(at.x + at.y)) extend(bounds, at);
    }
  }
  return bounds;
}

/// The whole pixels that interpolation within `needed` draws on.
Box pixels_under(const Box& needed, const PlaneMap& to_pixels, const TiffImage& image) {
  const Box under = image_of_box(needed, to_pixels);
  const Box wide = widened(under, 2 + longer_side(under) / 500);
  const Box part{std::max(0.0, std::floor(wide.x0)), std::max(0.0, std::floor(wide.y0)),
                 std::min<double>(image.columns, std::ceil(wide.x1)),
                 std::min<double>(image.rows, std::ceil(wide.y1))};
  if (under.width() >= 0 && part.width() > 0 && part.height() > 0) return part;
  throw InputError(fmt::format("{}: lies wholly outside the window ({}); check both coordinate systems",
                               image.source, describe_extent(needed)));
}

/// Counted in pixels, so that y is the row. No data is 0.
Raster read_pixels(const TiffImage& image, const Box& part) {
  if (part.width() * part.height() > limits::raster_pixels) {
    throw InputError(
        fmt::format("{}: {} by {} pixels are more than the limit of {}; give a --window that needs "
                    "fewer, or use larger pixels",
                    image.source, part.width(), part.height(), limits::raster_pixels));
  }
  Raster raster{{part.x0, part.y0}, 1, static_cast<int>(part.width()), static_cast<int>(part.height()), {}};
  raster.values.reserve(static_cast<std::size_t>(raster.columns) * raster.rows);
  std::vector<double> values(raster.columns);
  for (int row = static_cast<int>(part.y0); row < part.y1; ++row) {
    image.read(row, static_cast<int>(part.x0), values);
    for (std::size_t column = 0; column < values.size(); ++column) {
      if (values[column] < 0) {
        throw InputError(
            fmt::format("{0}: row {1}, column {2}: the density {3} is negative; if that marks no data, "
                        "say so, as with gdal_translate -a_nodata {3}",
                        image.source, row + 1, part.x0 + column + 1, values[column]));
      }
      raster.values.push_back(std::isnan(values[column]) ? 0 : values[column]);
    }
  }
  return raster;
}

bool is_upright(const PixelGrid& grid) {
  return grid.across.y == 0 && grid.down.x == 0 &&
         std::abs(std::abs(grid.down.y) - grid.across.x) <= 1e-6 * grid.across.x;
}

Raster upright_pixels(const TiffImage& image, const Box& part) {
  Raster raster = read_pixels(image, part);
  const bool starts_north = image.grid->down.y < 0;
  const auto row = [&](int at) {
    return raster.values.begin() + static_cast<std::ptrdiff_t>(at) * raster.columns;
  };
  for (int at = 0; starts_north && at < raster.rows / 2; ++at)
    std::swap_ranges(row(at), row(at + 1), row(raster.rows - 1 - at));
  raster.corner = image.grid->place({part.x0, starts_north ? part.y1 : part.y0});
  raster.pixel = image.grid->across.x;
  return raster;
}

/// Over `box`, with square pixels no larger than the shorter side of the image's own at its middle.
Raster resampled(const TiffImage& image, const Box& box, const PlaneMap& to_pixels) {
  const Raster source = read_pixels(image, pixels_under(box, to_pixels, image));
  if (source.columns < 2 || source.rows < 2) {
    throw InputError(
        fmt::format("{}: is one pixel wide, and cannot be resampled; give --density uniform", image.source));
  }
  const Location middle{box.x0 + box.width() / 2, box.y0 + box.height() / 2};
  const double step = longer_side(box) / 1024;
  const Location east = to_pixels(middle + Location{step, 0}) - to_pixels(middle);
  const Location north = to_pixels(middle + Location{0, step}) - to_pixels(middle);
  // A step across the seam of a raster of the world jumps by its width.
  const double across = std::min(std::abs(east.x), std::abs(std::abs(east.x) - image.columns));
  const double own = step / std::max(std::hypot(across, north.x), std::hypot(east.y, north.y));
  const double pixel = std::min(longer_side(box) / 256, own);
  const double columns = std::ceil(box.width() / pixel - 1e-6);
  const double rows = std::ceil(box.height() / pixel - 1e-6);
  if (!(columns * rows <= limits::resampled_pixels)) {
    throw InputError(
        fmt::format("{}: resampling it needs {} by {} pixels, and the limit is {}; give a smaller --window, "
                    "or square pixels in the points' system, as with gdalwarp",
                    image.source, columns, rows, limits::resampled_pixels));
  }
  Raster raster{{box.x0, box.y0}, pixel, static_cast<int>(columns), static_cast<int>(rows), {}};
  raster.values.reserve(static_cast<std::size_t>(columns * rows));
  const Box known = source.extent();
  for (int row = 0; row < raster.rows; ++row) {
    for (int column = 0; column < raster.columns; ++column) {
      const Location at = to_pixels(raster.corner + Location{column + 0.5, row + 0.5} * pixel);
      raster.values.push_back(covers(known, at) ? source.at(at.x, at.y) : 0);
    }
  }
  return raster;
}

}  // namespace

Raster image_density(const TiffImage& image, const CoordinateSystem& system, const std::optional<Box>& needed,
                     std::vector<std::string>& notes) {
  const PixelGrid& grid = *image.grid;
  Box part = pixels_of(image);
  if (needed && part.width() * part.height() >
                    (is_upright(grid) ? limits::raster_pixels : limits::resampled_pixels / 4)) {
    const Transformation to_image(system, image.crs.empty() ? system : CoordinateSystem{image.crs, ""});
    part = pixels_under(
        *needed, [&](Location at) { return grid.pixel_at(to_image(at)); }, image);
  }
  if (is_upright(grid)) return as_density(upright_pixels(image, part), image.source);
  const Box box = image_of_box(part, [&](Location at) { return grid.place(at); });
  notes.push_back(
      fmt::format("The pixels of {} are not square and upright, so it was resampled.", image.source));
  return as_density(resampled(image, box, [&](Location at) { return grid.pixel_at(at); }), image.source);
}

Raster projected_density(const TiffImage& image, const Whereabouts& points, const std::optional<Box>& needed,
                         std::vector<std::string>& notes) {
  const PixelGrid& grid = *image.grid;
  const CoordinateSystem own{image.crs, ""};
  const Box extent = image_of_box(pixels_of(image), [&](Location at) { return grid.place(at); });
  const bool is_degrees = crs_facts(image.crs).is_geographic;
  constexpr double widest_degrees = 90;
  if (!needed && is_degrees && longer_side(extent) > widest_degrees) {
    throw InputError(
        fmt::format("{}: spans {:.0f} degrees, which is too wide to be the window; give --window",
                    image.source, longer_side(extent)));
  }
  const Transformation to_image(points.system, own, points);
  const PlaneMap to_pixels = [&](Location at) {
    at = to_image(at);
    // Longitudes may run from 0 to 360.
    if (is_degrees)
      at.x = std::remainder(at.x - extent.x0 - extent.width() / 2, 360) + extent.x0 + extent.width() / 2;
    return grid.pixel_at(at);
  };
  const auto is_covered = [&](Location at) { return covers(pixels_of(image), to_pixels(at)); };
  if (!needed && std::ranges::none_of(points.sample, is_covered)) {
    throw InputError(
        fmt::format("{}: lies in {} at {}, where none of the points are; check their coordinate system",
                    image.source, brief_crs(image.crs), describe_extent(extent)));
  }
  const Box box = needed ? *needed : image_of_box(extent, Transformation(own, points.system, points));
  notes.push_back(
      fmt::format("{} was resampled from {} in the points' system. Its values count as densities, not "
                  "as totals of pixels whose areas differ.",
                  image.source, brief_crs(image.crs)));
  return as_density(resampled(image, box, to_pixels), image.source);
}

}  // namespace compclust

#include "input/region/image_placing.hpp"

#include <fmt/format.h>

#include <cmath>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/input_limits.hpp"

namespace compclust {
namespace {

Location pixel_size_of(const TiffImage& image, const LayerOptions& options, const std::string& unit) {
  if (options.pixel_size) return {options.pixel_size->first, options.pixel_size->second};
  if (unit.empty() || unit == "px") return {1, 1};
  if (const auto ratio = image.pixel_unit.empty() ? std::nullopt : unit_ratio(image.pixel_unit, unit))
    return {image.pixel_size.x * *ratio, image.pixel_size.y * *ratio};
  throw InputError(
      fmt::format("{0}: the points are in {1}, but the image does not say where it lies or how large its "
                  "pixels are; give --pixel-size in {1}",
                  image.source, unit));
}

void place_plain_image(TiffImage& image, const LayerOptions& options, const std::string& unit,
                       std::vector<std::string>& notes) {
  const Location size = pixel_size_of(image, options, unit);
  const Location origin{options.pixel_origin.first * size.x, options.pixel_origin.second * size.y};
  image.grid = {origin, {size.x, 0}, {0, size.y}};
  const bool has_unused_size = unit.empty() && !options.pixel_size && !image.pixel_unit.empty();
  notes.push_back(fmt::format(
      "{} was laid with its top left corner at ({:g}, {:g}) and pixels of {:g} by {:g}{}; --pixel-origin and "
      "--pixel-size change that.{}",
      image.source, origin.x, origin.y, size.x, size.y, unit.empty() ? "" : " " + unit,
      has_unused_size
          ? fmt::format(
                " Its own pixel size, {0:g} {1}, is used if --unit gives the points a length, such as {1}.",
                image.pixel_size.x, image.pixel_unit)
          : ""));
}

}  // namespace

void place_image(TiffImage& image, const LayerOptions& options, const std::string& unit,
                 std::vector<std::string>& notes) {
  if (!image.grid) {
    place_plain_image(image, options, unit, notes);
  } else if (options.pixel_size) {
    notes.push_back(fmt::format("{} says where it lies, so --pixel-size has no effect on it.", image.source));
  }
  const PixelGrid& grid = *image.grid;
  const double reach = std::hypot(grid.origin.x, grid.origin.y) +
                       image.columns * std::hypot(grid.across.x, grid.across.y) +
                       image.rows * std::hypot(grid.down.x, grid.down.y);
  const double pixel = std::sqrt(std::abs(grid.determinant()));
  if (reach <= limits::coordinate && pixel > std::max(reach, 1.0) / limits::coordinate) return;
  throw InputError(
      fmt::format("{}: has pixels of size {:g} from ({:g}, {:g}) on; they must lie within ±{:g}, and "
                  "not be lost in rounding",
                  image.source, pixel, grid.origin.x, grid.origin.y, limits::coordinate));
}

}  // namespace compclust

#include "input/region/simulated_region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/geo/sky.hpp"
#include "input/geo/units.hpp"
#include "input/region/reconcile.hpp"
#include "input/region/region_files.hpp"
#include "storage/files/pending_file.hpp"

namespace compclust {
namespace {

bool is_projected(const std::string& crs) { return !crs.empty() && !crs_facts(crs).is_geographic; }

std::vector<Location> some_vertices(const std::vector<Polygon>& polygons) {
  constexpr std::size_t most = 1000;
  std::size_t count = 0;
  for (const Polygon& polygon : polygons) count += polygon.outer.size();
  std::vector<Location> sample;
  std::size_t seen = 0;
  for (const Polygon& polygon : polygons) {
    for (const Location at : polygon.outer) {
      if (seen++ % (count / most + 1) == 0) sample.push_back(at);
    }
  }
  return sample;
}

void read_simulated_window(const InputOptions& options, PatternInfo& region) {
  Outline outline = read_outline(options, "", region.unit, region.notes);
  const bool is_on_map = is_projected(outline.crs);
  const bool may_be_degrees = !is_on_map && could_be_degrees(extent_of(outline.polygons));
  if (!options.crs.empty() && (!(is_on_map || may_be_degrees) || !is_projected(options.crs))) {
    throw InputError(
        "--crs needs a window in longitude and latitude, or one that names its system, and a "
        "projected system, as in EPSG:27700");
  }
  if (is_on_map || !options.crs.empty()) {
    const CoordinateSystem own{outline.crs.empty() ? degrees_for(options.crs).crs : outline.crs, ""};
    region.crs = options.crs.empty() ? outline.crs : options.crs;
    if (region.unit.empty()) region.unit = is_on_map ? crs_facts(region.crs).unit : "km";
    outline.polygons =
        transformed(outline.polygons, own, {region.crs, region.unit}, {own, some_vertices(outline.polygons)});
  } else if (may_be_degrees && region.notes.empty() && std::filesystem::exists(options.window)) {
    region.notes.push_back(fmt::format(
        "The coordinates in {} are taken as planar. If they are degrees, name a projection with --crs.",
        options.window));
  }
  region.window = window_of(outline.polygons, options.window);
}

void read_simulated_density(const InputOptions& options, PatternInfo& region) {
  PointsSeen seen{.system = {region.crs, region.unit}, .extent = region.window.bounds(), .sample = {}};
  if (!options.window.empty()) seen.window = seen.extent;
  // The window stands in for the points where the raster may have to be brought to its system.
  constexpr int steps = 16;
  for (int row = 0; !region.crs.empty() && row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      seen.sample.push_back({seen.extent.x0 + seen.extent.width() * (column + 0.5) / steps,
                             seen.extent.y0 + seen.extent.height() * (row + 0.5) / steps});
    }
  }
  const Raster& raster = region.density.raster = read_raster_around(options, seen, region.notes);
  region.crs = seen.system.crs;
  region.unit = seen.system.unit;
  if (options.window.empty()) region.window = Window(raster.extent());
  const Box box = region.window.bounds();
  const Box reach = widened(raster.extent(), raster.pixel);
  if (covers(reach, {box.x0, box.y0}) && covers(reach, {box.x1, box.y1})) return;
  region.notes.push_back(fmt::format("The window ({}) reaches beyond {} ({}); no cluster is centred there.",
                                     describe_extent(box), options.density,
                                     describe_extent(raster.extent())));
}

}  // namespace

PatternInfo read_simulated_region(const InputOptions& options) {
  if (options.density == "kde") {
    throw InputError(
        "there are no points to smooth; give --density uniform, a GeoTIFF or an ESRI ASCII grid");
  }
  PatternInfo region;
  region.unit = known_unit(options.unit).empty() ? options.unit : known_unit(options.unit);
  region.window = Window(Box{0, 0, 100, 100});
  if (!options.window.empty()) read_simulated_window(options, region);
  if (options.density != "uniform") read_simulated_density(options, region);
  return region;
}

bool fit_window_only_in_km(const InputOptions& options, const std::vector<Location>& sample) {
  if (options.window.empty() || is_stream(options.window) || !is_projected(options.crs)) return false;
  const auto most_lie_in = [&](const Box& box, const std::string& unit) {
    const Transformation to_degrees = Transformation::to_degrees(options.crs, unit);
    const auto count = std::ranges::count_if(sample, [&](Location at) {
      const Location degrees = to_degrees(at);
      return covers(box, degrees) || covers(box, {degrees.x + 360, degrees.y});
    });
    return 2 * static_cast<std::size_t>(count) > sample.size();
  };
  // This spares reading the window twice for metres, which as km would be off the globe.
  constexpr double round_the_globe = 40'000;
  const auto is_far = [](Location at) { return std::max(std::abs(at.x), std::abs(at.y)) > round_the_globe; };
  if (std::ranges::any_of(sample, is_far) || is_sky(options.crs)) return false;
  std::vector<std::string> notes;
  const Outline outline = read_outline(options, "", "", notes);
  const Box box = extent_of(outline.polygons);
  const bool fits_as_it_stands = std::ranges::all_of(sample, [&](Location at) { return covers(box, at); });
  if (is_projected(outline.crs) || !could_be_degrees(box) || fits_as_it_stands || !most_lie_in(box, "km"))
    return false;
  if (!most_lie_in(box, "")) return true;
  // The projection's origin lies in the window, so either reading does. Only one is more than a speck in it.
  Box extent = no_extent;
  for (const Location at : sample) extend(extent, at);
  const Box in_km = extent_of(transformed({polygon_of(box)}, {degrees_crs, ""}, {options.crs, "km"}));
  return crs_facts(options.crs).unit != "km" && longer_side(extent) > longer_side(in_km) / 10;
}

}  // namespace compclust

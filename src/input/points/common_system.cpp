#include "input/points/common_system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/geo/sky.hpp"
#include "input/geo/units.hpp"
#include "input/region/simulated_region.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr double radians_in_degree = std::numbers::pi / 180;

/// The centre is rounded, so that dropping a few points rarely moves the others.
std::string equal_area_about(const std::vector<Record>& rows) {
  double east = 0;
  double north = 0;
  double latitude = 0;
  for (const Record& record : rows) {
    east += std::cos(record.point.x * radians_in_degree);
    north += std::sin(record.point.x * radians_in_degree);
    latitude += record.point.y / static_cast<double>(rows.size());
  }
  return fmt::format("+proj=laea +lat_0={} +lon_0={} +datum=WGS84 +units=km", std::lround(latitude),
                     std::lround(std::atan2(north, east) / radians_in_degree));
}

/// Up to about a thousand points of the files that are in this system.
Whereabouts whereabouts_in(const Records& records, const CoordinateSystem& system) {
  const auto is_in = [&](const Record& record) {
    const CoordinateSystem& own = records.files[record.file].system;
    return own.crs == system.crs && own.unit == system.unit;
  };
  Whereabouts found{system, {}};
  if (system.crs.empty()) return found;
  const std::size_t stride = std::ranges::count_if(records.rows, is_in) / 1000 + 1;
  std::size_t seen = 0;
  for (const Record& record : records.rows) {
    if (is_in(record) && seen++ % stride == 0) found.sample.push_back({record.point.x, record.point.y});
  }
  return found;
}

void take_simulated_unit(Records& records, const InputOptions& options) {
  if (!std::ranges::all_of(records.files, &RecordFile::is_unit_assumed) ||
      !fit_window_only_in_km(options, whereabouts_in(records, records.files.front().system).sample)) {
    return;
  }
  for (RecordFile& file : records.files) file.system.unit = "km";
  records.notes.emplace_back(
      "x and y were taken to be in km, since only then do they fit the window; --unit names another.");
}

CoordinateSystem sky_system(Records& records, const InputOptions& options) {
  std::vector<Location> directions;
  for (const Record& record : records.rows) {
    if (records.files[record.file].system.crs != sky_crs) {
      throw InputError(
          fmt::format("{}: has no RA and Dec, but another file's points are on the sky; name its columns "
                      "with --ra-column and --dec-column",
                      records.files[record.file].source));
    }
    directions.push_back({record.point.x, record.point.y});
  }
  const bool is_given = !options.crs.empty() && options.crs != sky_crs;
  const bool has_unit = !options.unit.empty() && known_unit(options.unit) != "deg";
  return {is_given ? options.crs : sky_projection_about(directions, records.warnings),
          !has_unit                  ? "arcsec"
          : degrees_in(options.unit) ? known_unit(options.unit)
                                     : options.unit};
}

CoordinateSystem common_system(Records& records, const InputOptions& options) {
  if (std::ranges::any_of(records.files, [](const RecordFile& file) { return file.system.crs == sky_crs; }))
    return sky_system(records, options);
  const auto planar = std::ranges::find(records.files, false, &RecordFile::is_degrees);
  const bool has_planar = planar != records.files.end();
  CoordinateSystem system = has_planar ? planar->system : CoordinateSystem{};
  if (!has_planar || planar->is_grid_references) {
    system.unit = metres_in(options.unit) ? known_unit(options.unit) : "km";
  }
  for (const RecordFile& file : records.files) {
    if (system.unit.empty() && file.system.crs.empty()) system.unit = file.system.unit;
  }
  if (!options.crs.empty() && !crs_facts(options.crs).is_geographic) system.crs = options.crs;
  if (!has_planar && system.crs.empty()) system.crs = equal_area_about(records.rows);
  return system;
}

Transformation into_system(const RecordFile& file, const CoordinateSystem& system, Records& records) {
  std::vector<std::string>& notes = records.notes;
  CoordinateSystem own = file.system;
  if (own.crs.empty() != system.crs.empty()) {
    throw InputError(
        fmt::format("{}: only some of the files are in a known coordinate system; name that of x and y "
                    "with --crs",
                    file.source));
  }
  if (own.crs.empty() && own.unit.empty() && !system.unit.empty()) {
    notes.push_back(
        fmt::format("{} gives no unit, and was taken to be in {} like the rest.", file.source, system.unit));
    own.unit = system.unit;
  }
  if (own.crs == system.crs && own.unit != system.unit && !file.is_grid_references) {
    if (!metres_in(own.unit) || !metres_in(system.unit)) {
      throw InputError(fmt::format("{}: is in {}, but another file is in {}; export all of them in one unit",
                                   file.source, own.unit, system.unit));
    }
    notes.push_back(fmt::format("{} was converted from {} to {}.", file.source, own.unit, system.unit));
  }
  return {own, system, own.crs == system.crs ? Whereabouts() : whereabouts_in(records, own)};
}

void check_area_of_use(const Records& records, const std::string& crs) {
  constexpr double leeway_degrees = 5;
  const std::optional<Box> area = crs_facts(crs).area_of_use;
  if (!area) return;
  const Box allowed = widened(*area, leeway_degrees);
  for (const Record& record : records.rows) {
    const Point& at = record.point;
    if (!records.files[record.file].is_degrees || covers(allowed, {std::remainder(at.x, 360), at.y}))
      continue;
    throw InputError(fmt::format("{}: longitude {} and latitude {} are far from where {} is used; {}",
                                 records.where(record), at.x, at.y, crs,
                                 covers(allowed, {at.y, at.x}) ? "the two seem to be swapped"
                                                               : "correct the row, or give another --crs"));
  }
}

double metres_between(Location a, Location b) {
  constexpr double earth_radius = 6'371'000;
  const double east = std::remainder(b.x - a.x, 360) * std::cos(a.y * radians_in_degree);
  return earth_radius * radians_in_degree * std::hypot(east, b.y - a.y);
}

/// The model measures straight lines on the map, which web maps and wide regions stretch.
void note_distortion(Records& records, const CoordinateSystem& system) {
  constexpr double step_metres = 100;
  constexpr double tolerated = 0.02;
  constexpr double grave = 0.1;
  const std::optional<double> metres = metres_in(system.unit);
  if (!metres) return;
  const Transformation to_degrees = Transformation::to_degrees(system.crs, system.unit);
  const double step = step_metres / *metres;
  double worst = 0;
  for (std::size_t row = 0; row < records.rows.size(); row += records.rows.size() / 200 + 1) {
    const Location at{records.rows[row].point.x, records.rows[row].point.y};
    for (const Location next : {Location{at.x + step, at.y}, Location{at.x, at.y + step}}) {
      worst = std::max(worst, std::abs(step_metres / metres_between(to_degrees(at), to_degrees(next)) - 1));
    }
  }
  if (worst < tolerated) return;
  (worst < grave ? records.notes : records.warnings)
      .push_back(fmt::format("The projection {} distorts distances between these points by up to {:.0f} %; "
                             "one made for their region would measure sigma better.",
                             in_quotes(system.crs), 100 * worst));
}

}  // namespace

CoordinateSystem move_to_common_system(Records& records, const InputOptions& options) {
  take_simulated_unit(records, options);
  CoordinateSystem system = common_system(records, options);
  std::vector<Transformation> transformations;
  for (const RecordFile& file : records.files) transformations.push_back(into_system(file, system, records));
  if (std::ranges::any_of(records.files, &RecordFile::is_degrees)) {
    check_area_of_use(records, system.crs);
    records.notes.push_back(
        fmt::format("{} were projected to {} by {}.",
                    is_sky(system.crs) ? "RA and Dec, in degrees," : "Longitudes and latitudes", system.unit,
                    system.crs));
  }
  for (Record& record : records.rows) {
    Point& point = record.point;
    const Location image = transformations[record.file]({point.x, point.y});
    if (!std::isfinite(image.x + image.y)) {
      throw InputError(fmt::format("{}: ({}, {}) has no place in {}; correct the row, or give another --crs",
                                   records.where(record), point.x, point.y, system.crs));
    }
    point.x = image.x;
    point.y = image.y;
  }
  if (!system.crs.empty() && system.crs != british_grid_crs) note_distortion(records, system);
  return system;
}

}  // namespace compclust

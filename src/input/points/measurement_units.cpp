#include "input/points/measurement_units.hpp"

#include <fmt/format.h>

#include <optional>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/table/table.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// On a sphere with the earth's area, which the equal-area projection keeps.
constexpr double metres_in_degree = 111'195.05;

/// The unit that the first file to state one gives this column.
std::string first_stated_unit(const Records& records, std::string RecordFile::*heading) {
  for (const RecordFile& file : records.files) {
    if (std::string unit = parse_heading(file.*heading).unit; !unit.empty()) return unit;
  }
  return "";
}

/// A column that states no unit has that of its file's x and y, if those are planar and can be converted.
std::string unit_of_column(const RecordFile& file, const std::string& heading, const std::string& target) {
  if (std::string unit = parse_heading(heading).unit; !unit.empty()) return unit;
  const bool is_planar = !file.is_degrees && !file.is_grid_references;
  return is_planar && unit_ratio(file.system.unit, target) ? file.system.unit : target;
}

double conversion_factor(const RecordFile& file, const std::string& heading, const std::string& from,
                         const std::string& to, std::vector<std::string>& notes) {
  if (heading.empty() || from == to) return 1;
  std::optional<double> factor = unit_ratio(from, to);
  if (!factor && file.is_degrees && degrees_in(from) && metres_in(to))
    factor = *degrees_in(from) * metres_in_degree / *metres_in(to);
  if (!factor) {
    throw InputError(fmt::format(
        "{}: the column {} is in {}, but the coordinates that it goes with are in {}; give them in one unit",
        file.source, in_quotes(heading), from, to));
  }
  notes.push_back(fmt::format("The column {} was converted from {} to {}.", in_quotes(heading), from, to));
  return *factor;
}

std::string unit_of_errors(Records& records, const std::string& unit) {
  if (!unit.empty()) return unit;
  std::string stated = first_stated_unit(records, &RecordFile::error_heading);
  if (!stated.empty()) {
    records.notes.push_back(fmt::format(
        "x and y give no unit, and were taken to be in {} like their errors; --unit names another.", stated));
  }
  return stated;
}

/// z has a scale of its own, so it may keep a unit that x and y do not share.
std::string unit_of_z(Records& records, const std::string& unit) {
  const std::string stated = first_stated_unit(records, &RecordFile::z_heading);
  const std::string of_errors = first_stated_unit(records, &RecordFile::z_error_heading);
  if (!stated.empty()) return records.z_unit = unit_ratio(stated, unit) ? unit : stated;
  if (of_errors.empty()) return unit;
  records.z_unit = unit.empty() ? of_errors : unit;
  records.notes.push_back(fmt::format("z gives no unit, and was taken to be in {}.", records.z_unit));
  return records.z_unit;
}

}  // namespace

void convert_measurements(Records& records, const std::string& unit) {
  if (records.measurements.empty()) return;
  const std::string error_unit = unit_of_errors(records, unit);
  const std::string z_unit = unit_of_z(records, unit);
  std::vector<Measurement> factors;
  for (const RecordFile& file : records.files) {
    const std::string error = unit_of_column(file, file.error_heading, error_unit);
    const std::string z = unit_of_column(file, file.z_heading, z_unit);
    const std::string z_error = parse_heading(file.z_error_heading).unit;
    factors.push_back({conversion_factor(file, file.z_heading, z, z_unit, records.notes),
                       conversion_factor(file, file.error_heading, error, error_unit, records.notes),
                       conversion_factor(file, file.z_error_heading, z_error.empty() ? z : z_error, z_unit,
                                         records.notes)});
    if ((file.is_degrees || file.is_grid_references) && !file.error_heading.empty() &&
        parse_heading(file.error_heading).unit.empty()) {
      records.notes.push_back(fmt::format(
          "The column {} gives no unit, and was taken to be in {}. Its heading can give another, as in "
          "\"error [{}]\"{}.",
          in_quotes(file.error_heading), unit, degrees_in(unit) ? "deg" : "m",
          file.is_degrees ? " or \"error [arcsec]\"" : ""));
    }
  }
  for (std::size_t row = 0; row < records.rows.size(); ++row) {
    const Measurement& factor = factors[records.rows[row].file];
    Measurement& value = records.measurements[row];
    value = {value.z * factor.z, value.error * factor.error, value.z_error * factor.z_error};
  }
}

}  // namespace compclust

#include "input/points/position_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/geo/grid_reference.hpp"
#include "input/geo/sky.hpp"
#include "input/geo/units.hpp"
#include "input/input_limits.hpp"
#include "input/points/decimal_mark.hpp"
#include "input/points/placeholders.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {

PositionReader::PositionReader(const Table& table, const Columns& columns, const InputOptions& options,
                               Records& messages)
    : table_(table), columns_(columns) {
  file_.source = table.source;
  file_.line_prefix = table.line_prefix();
  for (std::size_t row = 0; columns.unit && row < table.rows() && !first_with_unit_; ++row) {
    if (!known_unit(table.cell(row, *columns.unit)).empty()) first_with_unit_ = row;
  }
  settle_system(options);
  if (file_.is_grid_references) settle_grid(messages);
  std::vector<std::size_t> numbers;
  if (columns.kind == PositionKind::planar && !file_.is_degrees) numbers = {columns.x, columns.y};
  for (const auto& [column, heading] :
       {std::pair(columns.z, &file_.z_heading), std::pair(columns.error, &file_.error_heading),
        std::pair(columns.z_error, &file_.z_error_heading)}) {
    if (!column) continue;
    *heading = table.header[*column];
    numbers.push_back(*column);
  }
  if (!numbers.empty())
    decimal_mark_ = decimal_mark_of(table, numbers, options.format.decimal, messages.notes);
  // A region that is given says itself which points are out of place.
  const bool has_region =
      !options.window.empty() || (options.density != "kde" && options.density != "uniform");
  if (file_.is_grid_references || (has_region && !file_.is_degrees)) return;
  placeholder_rows_ = rows_with_placeholders(table, columns_.x, columns_.y, decimal_mark_, file_.is_degrees);
}

/// The grid is that of most references.
void PositionReader::settle_grid(Records& messages) {
  std::array<Fields, 2> lines;
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    try {
      const std::optional<GridSquare> square = parse_grid_reference(table_.cell(row, columns_.x));
      if (square) lines[square->is_irish].push_back(std::to_string(table_.line(row)));
    } catch (const InputError&) {
      continue;  // It is refused when it is read, unless its type is not wanted.
    }
  }
  const bool is_irish = lines[1].size() > lines[0].size();
  if (is_irish) {
    file_.system.crs = irish_grid_crs;
    messages.notes.push_back(
        fmt::format("The references in {} have one letter, and were read on the Irish Grid, {}.",
                    table_.source, irish_grid_crs));
  }
  const Fields& others = lines[!is_irish];
  if (others.empty()) return;
  from_other_grid_.emplace(CoordinateSystem{is_irish ? british_grid_crs : irish_grid_crs, "m"}, file_.system);
  messages.warnings.push_back(fmt::format(
      "Unlike the rest of {}, {} (line {}) {}, and so {} placed in {}. Check that no letter was {}.",
      table_.source, count_of(others.size(), "reference"), listed(others),
      is_irish ? "had two letters" : "had one letter", others.size() == 1 ? "was" : "were",
      is_irish ? "Britain" : "Ireland", is_irish ? "added" : "lost"));
}

void PositionReader::settle_system(const InputOptions& options) {
  if (columns_.kind == PositionKind::grid_reference) {
    file_.is_grid_references = true;
    file_.system = {british_grid_crs, "m"};
    return;
  }
  const bool is_geometry = columns_.kind == PositionKind::geometry;
  const bool is_crs_geographic = !options.crs.empty() && crs_facts(options.crs).is_geographic;
  const bool declares_crs = is_geometry && !table_.crs.empty();
  if (declares_crs && !crs_facts(table_.crs).is_geographic) {
    file_.system = {table_.crs,
                    options.unit.empty() ? crs_facts(table_.crs).unit : unit_of_columns(options.unit)};
    return;
  }
  const bool is_angle = columns_.kind == PositionKind::degrees || columns_.kind == PositionKind::sky;
  const std::string unit = is_angle ? "deg" : unit_of_columns(options.unit);
  const std::string& x_heading = table_.header[columns_.x];
  const std::string& y_heading = table_.header[columns_.y];
  const bool is_swapped = columns_.kind == PositionKind::planar && are_headed_degrees(y_heading, x_heading);
  // GeoJSON and these headings promise degrees, but programs put any coordinates there.
  const bool promises_degrees = (is_geometry && (declares_crs || !table_.is_planar_by_default)) ||
                                is_swapped || are_headed_degrees(x_heading, y_heading);
  file_.is_degrees = unit == "deg" ||
                     (unit.empty() && (is_crs_geographic || (promises_degrees && values_could_be_degrees())));
  if (file_.is_degrees) {
    if (is_swapped) std::swap(columns_.x, columns_.y);
    file_.system = {declares_crs ? table_.crs : is_crs_geographic ? options.crs : degrees_crs, ""};
    if (columns_.kind == PositionKind::sky || table_.is_astronomical) file_.system.crs = sky_crs;
  } else if (is_crs_geographic) {
    throw InputError(
        fmt::format("{}: x and y are in {}, but --crs {} is in degrees; give their projected system",
                    table_.source, unit, options.crs));
  } else {
    file_.system = {options.crs, unit.empty() && !options.crs.empty() ? crs_facts(options.crs).unit : unit};
    file_.is_unit_assumed = unit.empty() && !options.crs.empty();
  }
}

std::string PositionReader::unit_of_columns(const std::string& given) const {
  std::string unit = known_unit(given).empty() ? given : known_unit(given);
  for (const std::size_t column : {columns_.x, columns_.y, columns_.unit.value_or(columns_.y)}) {
    const bool is_stated_in_rows = column == columns_.unit && first_with_unit_;
    const std::string own = is_stated_in_rows ? known_unit(table_.cell(*first_with_unit_, column))
                                              : parse_heading(table_.header[column]).unit;
    if (unit.empty()) unit = own;
    if (own.empty() || own == unit) continue;
    throw InputError(fmt::format("{}: the column {} is in {}, but {} says {}; give x and y in one unit",
                                 table_.source, in_quotes(table_.header[column]), own,
                                 given.empty() ? in_quotes(table_.header[columns_.x]) : "--unit", unit));
  }
  return unit;
}

/// By most of the points, so that one slip is reported and does not turn all of them planar.
bool PositionReader::values_could_be_degrees() const {
  std::size_t beyond = 0;
  for (std::size_t row = 0; row < table_.rows(); ++row) {
    const double x = parse_plain_number(table_.cell(row, columns_.x)).value_or(0);
    const double y = parse_plain_number(table_.cell(row, columns_.y)).value_or(0);
    beyond += !could_be_degrees({x, y, x, y}) && !could_be_degrees({y, x, y, x});
  }
  return 10 * beyond <= table_.rows();
}

std::optional<std::size_t> PositionReader::read(std::size_t row, Record& record) const {
  Point& point = record.point;
  if (file_.is_grid_references) {
    try {
      const std::optional<GridSquare> square = parse_grid_reference(table_.cell(row, columns_.x));
      if (!square) return columns_.x;
      const bool is_on_other_grid = square->is_irish != (file_.system.crs == irish_grid_crs);
      const Location at =
          is_on_other_grid && from_other_grid_ ? (*from_other_grid_)(square->centre) : square->centre;
      point.x = at.x;
      point.y = at.y;
      record.is_imprecise = square->is_imprecise();
      return {};
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", table_.where(row), error.what()));
    }
  }
  for (const std::size_t column :
       {columns_.x, columns_.y, columns_.x_end.value_or(columns_.x), columns_.y_end.value_or(columns_.y)}) {
    if (is_missing(table_.cell(row, column))) return column;
  }
  if (has_placeholder(row)) return columns_.x;
  point.x = coordinate(row, columns_.x, columns_.x_end, false);
  point.y = coordinate(row, columns_.y, columns_.y_end, true);
  // Databases put what they cannot place at 0° N, 0° E, in the open sea.
  if (file_.is_degrees && point.x == 0 && point.y == 0) return columns_.x;
  return {};
}

std::optional<std::size_t> PositionReader::read(std::size_t row, Measurement& measurement) const {
  for (const auto& [column, value] :
       {std::pair(columns_.z, &measurement.z), std::pair(columns_.error, &measurement.error),
        std::pair(columns_.z_error, &measurement.z_error)}) {
    if (!column) continue;
    if (is_missing(table_.cell(row, *column))) return column;
    *value = number(row, *column);
    if (columns_.unit && parse_heading(table_.header[*column]).unit.empty()) *value *= to_unit_of_file(row);
    if (*value < 0 && column != columns_.z) {
      refuse(row, *column,
             "is negative, but an error is a standard deviation; correct it, or write NA and give "
             "--drop-missing");
    }
  }
  return {};
}

bool PositionReader::has_placeholder(std::size_t row) const {
  return std::ranges::binary_search(placeholder_rows_, row);
}

double PositionReader::to_unit_of_file(std::size_t row) const {
  if (!columns_.unit || !first_with_unit_) return 1;
  const std::string_view own = table_.cell(row, *columns_.unit);
  const std::string_view first = table_.cell(*first_with_unit_, *columns_.unit);
  if (own == first || is_missing(own)) return 1;
  const std::optional<double> ratio = unit_ratio(known_unit(own), known_unit(first));
  if (!ratio)
    refuse(row, *columns_.unit,
           fmt::format("cannot be converted to {}; give all rows one unit", in_quotes(first)));
  return *ratio;
}

double PositionReader::coordinate(std::size_t row, std::size_t column, std::optional<std::size_t> end,
                                  bool is_y) const {
  const auto value_in = [&](std::size_t own) {
    return file_.is_degrees ? degrees(row, own, is_y) : number(row, own);
  };
  double value = value_in(column);
  if (end) value = columns_.ends_are_sizes ? value + value_in(*end) / 2 : (value + value_in(*end)) / 2;
  value *= to_unit_of_file(row);
  if (std::abs(value) > limits::coordinate)
    refuse(row, column, "puts the point beyond the limit; use a larger unit");
  return value;
}

double PositionReader::number(std::size_t row, std::size_t column) const {
  const std::optional<double> value = table_.number(row, column, decimal_mark_);
  if (!value && table_.number(row, column, decimal_mark_ == '.' ? ',' : '.')) {
    refuse(row, column,
           fmt::format("does not have the file's decimal {}; write all numbers alike",
                       decimal_mark_ == '.' ? "point" : "comma"));
  }
  if (!value) refuse(row, column, "is not a number; correct it, or write NA and give --drop-missing");
  if (std::abs(*value) > limits::coordinate) {
    refuse(row, column,
           fmt::format("is beyond the limit of ±{:g}; correct it, or use a larger unit", limits::coordinate));
  }
  return *value;
}

double PositionReader::degrees(std::size_t row, std::size_t column, bool is_latitude) const {
  const std::string_view text = table_.cell(row, column);
  if (columns_.kind == PositionKind::sky) {
    if (const auto angle = is_latitude ? parse_declination(text) : parse_right_ascension(text)) return *angle;
    refuse(row, column,
           is_latitude ? "is not a declination; write degrees as in -12.39, or -12:23:28"
                       : "is not a right ascension; write degrees as in 187.706, or hours as in 12:30:49.4");
  }
  const std::optional<double> value = parse_degrees(text, is_latitude ? "NS" : "EW");
  if (value && (is_latitude ? std::abs(*value) <= 90 : *value >= -180 && *value <= 360)) return *value;
  const char* remedy =
      !value ? "write degrees as in -1.25, or 1°15'W"
      : columns_.kind == PositionKind::geometry
          ? "the longitude comes first, and planar coordinates need --unit"
          : "check that the columns are not swapped; planar ones need --x-column and --y-column";
  refuse(row, column, fmt::format("is not a {}; {}", is_latitude ? "latitude" : "longitude", remedy));
}

void PositionReader::refuse(std::size_t row, std::size_t column, std::string_view problem) const {
  throw InputError(fmt::format("{}: {} in column {} {}", table_.where(row),
                               in_quotes(table_.cell(row, column)), in_quotes(table_.header[column]),
                               problem));
}

}  // namespace compclust

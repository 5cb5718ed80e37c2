#include "input/geo/units.hpp"

#include <array>
#include <cmath>

#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct KnownUnit {
  std::string_view symbol;
  double metres;               ///< 0 where it is no length.
  std::string_view spellings;  ///< Each between spaces.
  double degrees = 0;          ///< 0 where it is no angle.
};

constexpr std::array<KnownUnit, 14> known_units{{
    {"nm", 1e-9, " nm nanometre nanometres nanometer nanometers "},
    {"\u00B5m", 1e-6, " \u00B5m \u03BCm um micron microns micrometre micrometres micrometer micrometers "},
    {"mm", 1e-3, " mm millimetre millimetres millimeter millimeters "},
    {"cm", 1e-2, " cm centimetre centimetres centimeter centimeters "},
    {"m", 1, " m metre metres meter meters "},
    {"km", 1e3, " km kilometre kilometres kilometer kilometers "},
    {"ft", 0.3048, " ft foot feet "},
    {"us-ft", 1200.0 / 3937, " us-ft ftus "},
    {"mi", 1609.344, " mi mile miles "},
    {"px", 0, " px pix pixel pixels "},
    {"deg", 0, " deg degree degrees dd ", 1},
    {"arcmin", 0, " arcmin arcminute arcminutes ", 1.0 / 60},
    {"arcsec", 0, " arcsec arcsecond arcseconds ", 1.0 / 3600},
    {"mas", 0, " mas milliarcsec milliarcseconds ", 1e-3 / 3600},
}};

std::optional<double> size_of_unit(std::string_view unit, double KnownUnit::*size) {
  const std::string symbol = known_unit(unit);
  for (const KnownUnit& known : known_units) {
    if (known.symbol == symbol && known.*size > 0) return known.*size;
  }
  return {};
}

}  // namespace

std::string known_unit(std::string_view word) {
  if (word.find(' ') != std::string_view::npos) return "";
  const std::string spelling = ' ' + folded(word) + ' ';
  for (const KnownUnit& unit : known_units) {
    if (unit.spellings.find(spelling) != std::string_view::npos) return std::string(unit.symbol);
  }
  return "";
}

std::optional<double> metres_in(std::string_view unit) { return size_of_unit(unit, &KnownUnit::metres); }

std::optional<double> degrees_in(std::string_view unit) { return size_of_unit(unit, &KnownUnit::degrees); }

std::optional<double> unit_ratio(std::string_view from, std::string_view to) {
  if (from == to) return 1;
  for (const auto size_in : {metres_in, degrees_in}) {
    if (size_in(from) && size_in(to)) return *size_in(from) / *size_in(to);
  }
  return {};
}

std::string unit_of_length(double metres) {
  for (const KnownUnit& unit : known_units) {
    if (std::abs(unit.metres - metres) < 1e-9 * metres) return std::string(unit.symbol);
  }
  return "";
}

}  // namespace compclust

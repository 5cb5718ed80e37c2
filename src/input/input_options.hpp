#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

// What the user says about the input. docs/input.md describes each option; an empty text means "not given".

namespace compclust {

/// How a file is spelled, where its content leaves that open.
struct FormatOptions {
  std::string encoding;  ///< A name that iconv knows.
  std::string decimal;   ///< "point" or "comma".
  std::string sheet;     ///< Of a workbook.
  std::size_t skip_rows = 0;
  std::string column_names{};  ///< Between commas, for a file with no header.
};

/// Header names.
struct ColumnOptions {
  std::string x;
  std::string y;
  std::string gridref;
  std::string lon;
  std::string lat;
  std::string type;
  std::string name;
  std::string merge;  ///< Records of one type with the same mark here are one settlement.
  std::string z{};    ///< This and the next four are read only when they are named.
  std::string error{};
  std::string z_error{};
  std::string group{};
  std::string id{};
  std::string wkt{};
  std::string ra{};
  std::string dec{};
  std::string ignored{};  ///< Between commas. These count as absent.
};

/// Which part of a file to read, and where an image lies. docs/formats.md describes these.
struct LayerOptions {
  std::string points;  ///< Layers or FITS tables, between commas.
  std::string window;
  std::string density;
  std::optional<std::pair<double, double>> pixel_size;
  std::pair<double, double> pixel_origin;  ///< In pixels.
};

struct InputOptions {
  std::vector<std::string> files;  ///< "-" is standard input.
  FormatOptions format;
  ColumnOptions columns;
  LayerOptions layers;
  std::string crs;   ///< The system that x and y are in, or that degrees are projected to.
  std::string unit;  ///< Of x and y.

  std::vector<std::string> where;  ///< Conditions such as "quality>20", all of which a row must meet.
  bool drop_missing = false;
  std::vector<std::string> types;
  std::string type_map;
  double merge_within = 0;

  std::string window;  ///< "X0,Y0,X1,Y1" or a GeoJSON file.
  std::optional<std::pair<double, double>> z_range;
  double buffer = 0;
  bool drop_outside = false;
  double crop_below = 0;  ///< A fraction of the mean density.

  std::string density = "kde";  ///< "kde", "uniform" or an ESRI ASCII grid.
  std::string bandwidth;        ///< "diggle", "likelihood", "balanced" or a number.
};

}  // namespace compclust

#include "input_options.hpp"

#include <string>

namespace compclust::cli {
namespace {

/// Adds options that take one word each to one group of the help.
struct InputGroup {
  CLI::App& command;
  const char* title;

  template <class Value>
  CLI::Option* option(const char* name, const char* placeholder, Value& value, const char* help) const {
    return command.add_option(name, value, help)->type_name(placeholder)->group(title);
  }

  void flag(const char* name, bool& value, const char* help) const {
    command.add_flag(name, value, help)->group(title);
  }
};

void add_table_options(const InputGroup& add, InputOptions& options) {
  ColumnOptions& columns = options.columns;
  add.option("--x-column", "NAME", columns.x, "Column of x; found unaided when obvious, as are the next six");
  add.option("--y-column", "NAME", columns.y, "Column of y");
  add.option("--gridref-column", "NAME", columns.gridref, "Column of Ordnance Survey references, read in km");
  add.option("--lon-column", "NAME", columns.lon, "Column of longitudes, projected to km");
  add.option("--lat-column", "NAME", columns.lat, "Column of latitudes");
  add.option("--type-column", "NAME", columns.type, "Column of types; without one, each file is a type");
  add.option("--name-column", "NAME", columns.name, "Column of the points' names");
  add.option("--crs", "CRS", options.crs, "System that x and y are in, or to project degrees to: EPSG:27700");
  add.option("--unit", "UNIT", options.unit, "Unit of x and y, where the header gives none");
  add.option("--sheet", "NAME", options.format.sheet, "Sheet of a workbook");
  add.option("--encoding", "NAME", options.format.encoding, "Encoding, if not Unicode or Windows-1252");
  add.option("--decimal", "point|comma", options.format.decimal,
             "Decimal mark, where the numbers leave it open");
}

void add_cleaning_options(const InputGroup& add, InputOptions& options) {
  add.flag("--drop-missing", options.drop_missing,
           "Drop rows with no position or type, which are else an error");
  add.option("--types", "A,B,..", options.types, "Keep only these types")->allow_extra_args(false);
  add.option("--type-map", "FILE", options.type_map, "Table of spelling,type; also matches words in a name");
  add.option("--merge-column", "NAME", options.columns.merge,
             "Merge same-type records that share a mark here");
  add.option("--merge-within", "D", options.merge_within,
             "Merge chains of same-type points less than D apart");
}

void add_region_options(const InputGroup& add, InputOptions& options) {
  add.option("--window", "X0,Y0,X1,Y1|FILE.geojson", options.window,
             "Region searched; default: the raster's extent, else the bounding box")
      ->multi_option_policy(CLI::MultiOptionPolicy::Join)  // A configuration file may give an array.
      ->delimiter(',');
  add.option("--buffer", "D", options.buffer, "Widen the window by D");
  add.option("--crop-below", "F", options.crop_below, "Crop the window where g is under F times its mean");
  add.flag("--drop-outside", options.drop_outside, "Drop points outside the window, which are else an error");
  add.option("--density", "kde|uniform|FILE.asc", options.density,
             "Density g of cluster centres; default: kde");
  add.option("--bandwidth", "diggle|likelihood|H", options.bandwidth,
             "For kde: a rule, or the Gaussian's standard deviation");
}

}  // namespace

void add_input_options(CLI::App& command, InputOptions& options) {
  command
      .add_option("POINTS", options.files,
                  "Tables (text, gzip, .xlsx, GeoJSON; - for standard input), or one .h5 pattern")
      ->type_name("FILE")
      ->required();
  add_table_options({command, "Reading tables"}, options);
  add_cleaning_options({command, "Cleaning"}, options);
  add_region_options({command, "Window and density"}, options);
}

}  // namespace compclust::cli

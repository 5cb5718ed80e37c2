#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>
#include <vector>

#include "compclust/error.hpp"
#include "option_group.hpp"
#include "shared_options.hpp"

namespace compclust::cli {
namespace {

void add_table_options(const OptionGroup& add, InputOptions& options) {
  ColumnOptions& columns = options.columns;
  add.text("--x-column", "NAME", "Column of x; found unaided when obvious, as are the next nine", columns.x);
  add.text("--y-column", "NAME", "Column of y", columns.y);
  add.text("--gridref-column", "NAME", "Column of British or Irish grid references, read in km",
           columns.gridref);
  add.text("--lon-column", "NAME", "Column of longitudes, projected to km", columns.lon);
  add.text("--lat-column", "NAME", "Column of latitudes", columns.lat);
  add.text("--ra-column", "NAME", "Column of right ascensions, projected to arcseconds", columns.ra);
  add.text("--dec-column", "NAME", "Column of declinations", columns.dec);
  add.text("--wkt-column", "NAME", "Column of points or polygons as Well-Known Text", columns.wkt);
  add.text("--type-column", "NAME", "Column of types; \"file\" or no such column makes each file a type",
           columns.type);
  add.text("--name-column", "NAME", "Column of the points' names", columns.name);
  add.list("--ignore-columns", "A,B,..", "Read as if these columns were absent",
           [&columns](const std::string& names) { columns.ignored = names; });
  add.count("--skip-rows", "Lines to pass over at the top of each file", options.format.skip_rows);
  // A list would lose its empty names.
  add.words("--column-names", "A,B,..", "Headings for the first columns of a file that has no header",
            [&options](const std::vector<std::string>& names) {
              options.format.column_names = fmt::to_string(fmt::join(names, ","));
            });
  add.text("--crs", "CRS", "System that x and y are in, or to project degrees to: EPSG:27700", options.crs);
  add.text("--unit", "UNIT", "Unit of x and y, where the header gives none", options.unit);
  add.text("--sheet", "NAME", "Sheet of a workbook", options.format.sheet);
  add.text("--encoding", "NAME", "Encoding, if not Unicode or Windows-1252", options.format.encoding);
  add.text("--decimal", "point|comma", "Decimal mark, where the numbers leave it open",
           options.format.decimal);
}

void add_optional_columns(const OptionGroup& add, ColumnOptions& columns) {
  add.text("--z-column", "NAME", "Column of a third coordinate", columns.z);
  add.text("--error-column", "NAME", "Column of each point's standard error on x and on y", columns.error);
  add.text("--z-error-column", "NAME", "Column of each point's standard error on z", columns.z_error);
  add.text("--group-column", "NAME", "Column of separate images, frames, cells or plots", columns.group);
  add.text("--id-column", "NAME", "Column of identifiers, which the results repeat", columns.id);
}

void add_cleaning_options(const OptionGroup& add, InputOptions& options) {
  add.words("--where", "CONDITION", "Keep rows such as image=a or \"quality>20\"; may be repeated",
            [&options](const std::vector<std::string>& conditions) { options.where = conditions; });
  add.flag("--drop-missing", "Drop rows that lack a value, which are else an error", options.drop_missing);
  add.list("--types", "A,B,..", "Keep only these types",
           [&options](const std::string& types) { options.types = {types}; });
  add.text("--type-map", "FILE", "Table of spelling,type; also matches words in a name", options.type_map);
  add.text("--merge-column", "NAME", "Merge same-type records that share a mark here", options.columns.merge);
  add.number("--merge-within", "D", "Merge chains of same-type points less than D apart",
             options.merge_within);
}

void add_region_options(const OptionGroup& add, InputOptions& options) {
  add.list("--window", "X0,Y0,X1,Y1|FILE",
           "Region searched; default: the raster's extent, else the bounding box",
           [&options](const std::string& window) { options.window = window; });
  add.numbers("--z-range", "LOW,HIGH", "Depth searched; default: the range of the points' z",
              [&options](const std::vector<double>& ends) {
                if (ends.size() != 2) throw InputError("--z-range takes two numbers, as in 0,12.5");
                options.z_range = {ends[0], ends[1]};
              });
  add.number("--buffer", "D", "Widen the window by D", options.buffer);
  add.number("--crop-below", "F", "Crop the window where g is under F times its mean", options.crop_below);
  add.flag("--drop-outside", "Drop points outside the window, which are else an error", options.drop_outside);
  add.text("--density", "kde|uniform|FILE", "Density g of cluster centres; default: kde", options.density);
  add.text("--bandwidth", "balanced|diggle|likelihood|H",
           "For kde: a rule, or the Gaussian's standard deviation", options.bandwidth);
}

}  // namespace

void add_input_options(CLI::App& command, InputOptions& options) {
  command
      .add_option("POINTS", options.files,
                  "Tables (text, gzip, .xlsx, GeoJSON, Shapefile, GeoPackage, FITS; - for standard input), "
                  "or one .h5 pattern")
      ->type_name("FILE")
      ->required();
  add_table_options({command, "Reading tables"}, options);
  add_optional_columns({command, "Columns that are read only when named"}, options.columns);
  add_cleaning_options({command, "Cleaning"}, options);
  add_region_options({command, "Window and density"}, options);
  add_layer_options(command, options.layers, /*reads_points=*/true);
}

}  // namespace compclust::cli

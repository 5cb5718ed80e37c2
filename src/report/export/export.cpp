#include "report/export/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <optional>

#include "compclust/error.hpp"
#include "input/geo/sky.hpp"
#include "input/text/strings.hpp"
#include "report/export/set_tables.hpp"
#include "report/export/tables.hpp"
#include "report/findings/warnings.hpp"
#include "report/runs/places.hpp"
#include "storage/files/output_file.hpp"

namespace compclust {
namespace {

using Shapes = GeoPackageLayer::Shapes;

struct ExportedTable {
  std::string_view name;
  void (*write)(const RunSet&, TableWriter&) = nullptr;
  void (*write_filtered)(const RunSet&, double min_probability, TableWriter&) = nullptr;
  std::vector<std::string> (*write_and_warn)(const RunSet&, TableWriter&) = nullptr;
  std::optional<Shapes> shapes{};  ///< None unless it lies on a map.
  bool needs_draws = true;
};

constexpr std::array<ExportedTable, 9> exported_tables{{
    {.name = "points", .write = write_points, .shapes = Shapes::points, .needs_draws = false},
    {.name = "draws", .write = write_draws, .needs_draws = false},
    {.name = "links", .write_filtered = write_links, .shapes = Shapes::lines},
    {.name = "clusters", .write_filtered = write_clusters, .shapes = Shapes::both},
    {.name = "partition", .write = write_partition, .shapes = Shapes::points},
    {.name = "matches", .write = write_matches, .shapes = Shapes::both},
    {.name = "association", .write = write_association},
    {.name = "sets", .write_and_warn = write_sets},
    {.name = "groups", .write_and_warn = write_groups},
}};

const ExportedTable& table_named(const std::string& name) {
  const auto* found = std::ranges::find(exported_tables, name, &ExportedTable::name);
  if (found != exported_tables.end()) return *found;
  std::vector<std::string> names;
  names.reserve(exported_tables.size());
  for (const ExportedTable& table : exported_tables) names.emplace_back(table.name);
  throw InputError(fmt::format("there is no table {}; after the run file, name one of {}", in_quotes(name),
                               listed(names)));
}

void check_request(const RunSet& runs, const ExportRequest& request, const ExportedTable& table,
                   bool as_map) {
  if (request.min_probability && table.write_filtered == nullptr) {
    throw InputError(fmt::format("--min-probability filters links and clusters, not {}", table.name));
  }
  if (const double least = request.min_probability.value_or(0); !(least >= 0 && least <= 1)) {
    throw InputError(fmt::format("--min-probability must be between 0 and 1, not {}", least));
  }
  if (as_map && !table.shapes) {
    throw InputError(
        fmt::format("the table {} has no place on a map; give -o a name that ends in .csv", table.name));
  }
  if (table.needs_draws && runs.total_draws() == 0) {
    throw InputError(
        fmt::format("{} has no draws yet, and so no {}; wait for the run, or continue it with --resume",
                    runs.files().front().path().string(), table.name));
  }
  refuse_to_overwrite(runs, request.output);
}

/// Spread evenly over the rows, as those were by which the reader chose its datum shift.
std::vector<Location> some_locations(const RunSet& runs) {
  constexpr PointNumber sample_size = 1000;
  std::vector<Location> sample;
  if (runs.pattern().crs.empty()) return sample;
  const PointNumber stride = runs.pattern().point_count / sample_size + 1;
  for_each_place(runs, [&](const Place& place) {
    if (place.number % stride == 0) sample.push_back({place.point.x, place.point.y});
  });
  return sample;
}

}  // namespace

void require_table(const std::string& name) { table_named(name); }

std::vector<std::string> export_table(const RunSet& runs, const ExportRequest& request) {
  const ExportedTable& table = table_named(request.table);
  const std::string extension = folded(request.output.extension().string());
  constexpr std::array other_formats{".xlsx", ".xls", ".ods", ".tsv", ".gz", ".shp", ".kml", ".html"};
  if (std::ranges::find(other_formats, extension) != other_formats.end()) {
    throw InputError(fmt::format(
        "export does not write {} files; give -o a name that ends in .csv, .geojson or .gpkg", extension));
  }
  const bool as_geojson = extension == ".geojson" || extension == ".json";
  const bool as_geopackage = extension == ".gpkg";
  check_request(runs, request, table, as_geojson || as_geopackage);

  const CoordinateSystem system{runs.pattern().crs, runs.pattern().unit};
  std::optional<OutputFile> file;
  if (!as_geopackage) file.emplace(request.output);
  const auto writer =
      !file ? geopackage_writer(request.output, request.table, table.shapes.value_or(Shapes::both), system)
      : as_geojson ? geojson_writer(file->stream(), {system, some_locations(runs)})
                   : csv_writer(file->stream());
  std::vector<std::string> warnings;
  if (table.name != "points" || runs.total_draws() > 0) warnings = progress_warnings(runs);
  if (table.write != nullptr) {
    table.write(runs, *writer);
  } else if (table.write_and_warn != nullptr) {
    std::ranges::move(table.write_and_warn(runs, *writer), std::back_inserter(warnings));
  } else {
    table.write_filtered(runs, request.min_probability.value_or(0), *writer);
  }
  writer->end();
  if (file) file->commit();

  if (as_geojson && runs.pattern().crs.empty()) {
    warnings.emplace_back(
        "The points have no coordinate reference system, so the file holds their own x and y, not longitude "
        "and "
        "latitude. Set the layer's CRS in your GIS, or fit with --crs.");
  }
  if (as_geojson && is_sky(system.crs))
    warnings.emplace_back("The file holds RA as the longitude, from -180 to 180, and Dec as the latitude.");
  return warnings;
}

}  // namespace compclust

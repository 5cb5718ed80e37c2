// What a build without GDAL or CFITSIO says to their formats.
#include <fmt/format.h>

#include "compclust/error.hpp"
#include "input/formats/fits_tables.hpp"
#include "input/formats/geopackage_layer.hpp"
#include "input/formats/tiff_image.hpp"
#include "input/formats/vector_file.hpp"

namespace compclust {
namespace {

[[maybe_unused]] [[noreturn]] void refuse_without_library(const std::string& source, FileKind kind,
                                                          const char* remedy) {
  const bool is_fits = kind == FileKind::fits;
  throw InputError(fmt::format(
      "{}: {} needs {}, and this compclust was built without it; {}, or install {} and build again", source,
      described(kind), is_fits ? "CFITSIO" : "GDAL", remedy, is_fits ? "libcfitsio-dev" : "libgdal-dev"));
}

}  // namespace

#ifndef COMPCLUST_GDAL_LIBRARY

std::vector<Table> read_vector_points(const std::string& path, FileKind kind, LayerChoice& /*choice*/,
                                      const std::string& /*encoding*/) {
  refuse_without_library(path, kind, "convert it to GeoJSON");
}

Outline read_vector_outline(const std::string& path, FileKind kind, const std::string& /*layer*/,
                            const std::string& /*property*/, const std::string& /*encoding*/,
                            std::vector<std::string>& /*notes*/) {
  refuse_without_library(path, kind, "convert it to GeoJSON");
}

TiffImage open_tiff(const std::string& path, const std::string& /*option*/, const std::string& /*band*/,
                    std::vector<std::string>& /*notes*/) {
  refuse_without_library(path, FileKind::tiff,
                         "convert a window to GeoJSON and a density to an ESRI ASCII grid");
}

std::unique_ptr<GeoPackageLayer> create_geopackage_layer(const std::filesystem::path& path,
                                                         const std::string& /*name*/,
                                                         GeoPackageLayer::Shapes /*shapes*/,
                                                         const std::string& /*wkt*/) {
  refuse_without_library(path, FileKind::geopackage, "export .geojson");
}

#endif

#ifndef COMPCLUST_CFITSIO_LIBRARY

std::vector<Table> parse_fits_tables(std::string /*bytes*/, const std::string& source,
                                     const HeaderTest& /*is_header*/, LayerChoice& /*choice*/) {
  refuse_without_library(source, FileKind::fits, "save the table as CSV");
}

#endif

}  // namespace compclust

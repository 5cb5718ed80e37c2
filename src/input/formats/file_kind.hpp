#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace compclust {

/// The formats that GDAL or CFITSIO reads.
enum class FileKind { other, shapefile, zipped_shapefile, geopackage, tiff, fits };

/// By its first bytes.
[[nodiscard]] FileKind kind_of_bytes(std::string_view bytes);

/// `other` for a pipe, which can be read only once, and for gzip.
[[nodiscard]] FileKind kind_of_file(const std::string& path);

/// "a GeoPackage".
[[nodiscard]] const char* described(FileKind kind);

[[nodiscard]] constexpr bool has_layers(FileKind kind) {
  return kind == FileKind::shapefile || kind == FileKind::zipped_shapefile || kind == FileKind::geopackage;
}

/// The names of the .shp files in a zip archive. Throws InputError if they unpack to more than the limit.
[[nodiscard]] std::vector<std::string> shapefiles_in_zip(const std::string& path);

/// Throws InputError if these bytes, which came through a pipe or gzip, are for GDAL, which needs a file.
void refuse_streamed(std::string_view bytes, const std::string& source);

}  // namespace compclust

#ifdef COMPCLUST_GDAL_LIBRARY

#include "input/formats/vector_layers.hpp"

#include <cpl_vsi.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <filesystem>
#include <optional>
#include <tuple>

#include "compclust/error.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct ShapefilePart {
  std::string name;
  std::size_t bytes;
};

std::optional<ShapefilePart> part_beside(const std::string& file, std::string ending) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    const std::string name = file.substr(0, file.rfind('.') + 1) + ending;
    VSIStatBufL status;
    if (WITH_GDAL(VSIStatL)(name.c_str(), &status) == 0)
      return {{name, static_cast<std::size_t>(status.st_size)}};
    for (char& letter : ending) letter = static_cast<char>(std::toupper(letter));
  }
  return {};
}

struct DbfHeader {
  std::size_t records;
  bool has_columns;
};

DbfHeader header_of_dbf(const std::string& name) {
  constexpr int bytes_with_one_column = 64;
  std::array<unsigned char, 10> start{};
  const auto file = owning(WITH_GDAL(VSIFOpenL)(name.c_str(), "rb"), WITH_GDAL(VSIFCloseL));
  if (file) std::ignore = WITH_GDAL(VSIFReadL)(start.data(), 1, start.size(), file.get());
  return {start[4] | start[5] << 8 | start[6] << 16 | std::size_t{start[7]} << 24,
          (start[8] | start[9] << 8) >= bytes_with_one_column};
}

/// GDAL reads what it can of parts that do not match, and says nothing. Returns their size.
std::size_t check_shapefile_parts(const std::string& file, const VectorLayers::Opened& opened,
                                  const std::string& source, std::vector<std::string>& notes) {
  const auto shapes = part_beside(file, "shp");
  const auto index = part_beside(file, "shx");
  const auto attributes = part_beside(file, "dbf");
  if (!attributes) {
    notes.push_back(fmt::format("{} has no .dbf file beside it, and so no columns.", source));
  } else if (index) {
    const std::size_t shape_count = (std::max<std::size_t>(index->bytes, 100) - 100) / 8;
    const DbfHeader header = header_of_dbf(attributes->name);
    const bool is_readable = !header.has_columns ||
                             WITH_GDAL(OGR_FD_GetFieldCount)(WITH_GDAL(OGR_L_GetLayerDefn)(opened.layer)) > 0;
    if (shape_count != header.records || !is_readable) {
      throw InputError(
          fmt::format("{}: has {}, but its .dbf file has {}; it is damaged or belongs to another, so "
                      "copy or export all parts again",
                      source, count_of(shape_count, "shape"),
                      is_readable ? count_of(header.records, "record") : "no columns that can be read"));
    }
  }
  const auto projection = part_beside(file, "prj");
  if (projection && projection->bytes > 0 && WITH_GDAL(OGR_L_GetSpatialRef)(opened.layer) == nullptr) {
    throw InputError(fmt::format(
        "{}: its .prj file names no coordinate system; copy it again, or remove it and give --crs", source));
  }
  return (shapes ? shapes->bytes : 0) + (attributes ? attributes->bytes : 0);
}

OGRwkbGeometryType kind_of_shape(OGRwkbGeometryType type) {
  switch (WITH_GDAL(OGR_GT_Flatten)(WITH_GDAL(OGR_GT_GetLinear)(type))) {
    case wkbPoint:
    case wkbMultiPoint:
      return wkbPoint;
    case wkbPolygon:
    case wkbMultiPolygon:
      return wkbPolygon;
    case wkbLineString:
    case wkbMultiLineString:
      return wkbLineString;
    case wkbNone:
      return wkbNone;
    default:
      return wkbUnknown;
  }
}

}  // namespace

VectorLayers::VectorLayers(const std::string& path, FileKind kind, const std::string& encoding)
    : session_(path, kind), keeps_bytes_(!encoding.empty()) {
  if (kind == FileKind::shapefile) entries_ = {{local_name(path), std::filesystem::path(path).stem()}};
  if (kind == FileKind::zipped_shapefile) {
    for (const std::string& member : shapefiles_in_zip(path)) {
      entries_.push_back(
          {fmt::format("/vsizip/{{{}}}/{}", local_name(path), member), member.substr(0, member.size() - 4)});
    }
  }
  if (kind != FileKind::geopackage) return;
  geopackage_ = session_.open(local_name(path), GDAL_OF_VECTOR | GDAL_OF_RASTER);
  for (int index = 0; index < WITH_GDAL(GDALDatasetGetLayerCount)(geopackage_.get()); ++index) {
    const std::string name =
        WITH_GDAL(OGR_L_GetName)(WITH_GDAL(GDALDatasetGetLayer)(geopackage_.get(), index));
    if (name != "layer_styles" && name != "qgis_projects") entries_.push_back({path, name, index});
  }
  if (entries_.empty()) throw InputError(fmt::format("{}: has no layer of features; export one to it", path));
}

Owned<GDALDatasetH> VectorLayers::dataset_of(const Entry& entry) const {
  if (geopackage_) return geopackage_;
  const std::string ending = folded(std::filesystem::path(entry.file).extension().string());
  if (ending != ".shp" && ending != ".shx" && ending != ".dbf") {
    throw InputError(fmt::format(
        "{}: is a Shapefile, whose other parts are found by its name; end that in .shp", session_.source()));
  }
  if (part_beside(entry.file, "shp") && !part_beside(entry.file, "shx")) {
    throw InputError(
        fmt::format("{}: has no .shx file beside it; a Shapefile is several files, so copy its "
                    ".shx, .dbf and .prj too",
                    session_.source()));
  }
  // An empty encoding makes GDAL hand over the bytes as they are.
  return session_.open(entry.file, GDAL_OF_VECTOR,
                       keeps_bytes_ ? std::vector{"ENCODING="} : std::vector<const char*>());
}

std::vector<Layer> VectorLayers::list(OGRwkbGeometryType wanted) const {
  std::vector<Layer> layers;
  for (const Entry& entry : entries_) {
    const Owned<GDALDatasetH> dataset = dataset_of(entry);
    OGRLayerH layer = WITH_GDAL(GDALDatasetGetLayer)(dataset.get(), entry.index);
    session_.check(layer != nullptr);
    const OGRwkbGeometryType kind = kind_of_shape(WITH_GDAL(OGR_L_GetGeomType)(layer));
    const char* content = kind == wkbPoint        ? "points"
                          : kind == wkbPolygon    ? "polygons"
                          : kind == wkbLineString ? "lines"
                          : kind == wkbNone       ? "no shapes"
                                                  : "any shapes";
    layers.push_back({"", entry.name, content, kind == wanted || kind == wkbUnknown});
  }
  return layers;
}

VectorLayers::Opened VectorLayers::open(std::size_t at, std::vector<std::string>& notes) const {
  const Entry& entry = entries_[at];
  Opened opened{dataset_of(entry), nullptr, "", 0};
  opened.layer = WITH_GDAL(GDALDatasetGetLayer)(opened.dataset.get(), entry.index);
  opened.bytes = geopackage_ ? std::filesystem::file_size(entry.file)
                             : check_shapefile_parts(entry.file, opened, session_.source(), notes);
  opened.crs = session_.crs_of(WITH_GDAL(OGR_L_GetSpatialRef)(opened.layer));
  session_.check();
  return opened;
}

}  // namespace compclust

#endif

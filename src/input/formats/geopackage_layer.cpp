#ifdef COMPCLUST_GDAL_LIBRARY

#include "input/formats/geopackage_layer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "compclust/error.hpp"
#include "input/formats/gdal_session.hpp"
#include "input/text/strings.hpp"
#include "storage/files/output_file.hpp"
#include "storage/files/pending_file.hpp"

namespace compclust {
namespace {

/// GDAL insists on creating its file itself, so it gets one beside the output, which is then copied.
struct ScratchFile {
  explicit ScratchFile(const std::filesystem::path& output)
      : path(hidden_beside(writable_target(output), "partial.gpkg")) {
    remove();
  }
  ~ScratchFile() { remove(); }

  void remove() const {
    std::error_code absent;
    for (const char* ending : {"", "-journal", "-wal", "-shm"})
      std::filesystem::remove(path.string() + ending, absent);
  }

  std::filesystem::path path;
};

class GdalLayer final : public GeoPackageLayer {
 public:
  GdalLayer(const std::filesystem::path& path, std::string name, Shapes shapes, std::string wkt)
      : session_(path, FileKind::geopackage),
        scratch_(path),
        output_(path),
        name_(std::move(name)),
        shapes_(shapes),
        wkt_(std::move(wkt)) {
    const std::string scratch = local_name(scratch_.path);
    if (kind_of_file(path) != FileKind::geopackage) {
      dataset_ = owning(WITH_GDAL(GDALCreate)(WITH_GDAL(GDALGetDriverByName)("GPKG"), scratch.c_str(), 0, 0,
                                              0, GDT_Unknown, nullptr),
                        WITH_GDAL(GDALClose));
      check(dataset_ != nullptr);
      return;
    }
    if (std::filesystem::exists(writable_target(path).string() + "-wal")) {
      throw InputError(
          fmt::format("cannot write {}: another program has it open; close it there, or choose another name",
                      path.string()));
    }
    std::filesystem::copy_file(path, scratch_.path);
    dataset_ = session_.open(scratch, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
  }

  void name_columns(const std::vector<std::string>& names) override { columns_ = names; }

  void add(std::span<const Value> values, std::span<const Location> shape) override {
    if (layer_ == nullptr) create_layer(values);
    const auto feature =
        owning(WITH_GDAL(OGR_F_Create)(WITH_GDAL(OGR_L_GetLayerDefn)(layer_)), WITH_GDAL(OGR_F_Destroy));
    for (int at = 0; std::cmp_less(at, values.size()); ++at) {
      if (const auto* count = std::get_if<std::uint64_t>(&values[at])) {
        WITH_GDAL(OGR_F_SetFieldInteger64)(feature.get(), at, static_cast<GIntBig>(*count));
      } else if (const auto* number = std::get_if<double>(&values[at])) {
        WITH_GDAL(OGR_F_SetFieldDouble)(feature.get(), at, *number);
      } else {
        WITH_GDAL(OGR_F_SetFieldString)
        (feature.get(), at, std::string(std::get<std::string_view>(values[at])).c_str());
      }
    }
    OGRGeometryH geometry = WITH_GDAL(OGR_G_CreateGeometry)(shape.size() == 1 ? wkbPoint : wkbLineString);
    for (const Location at : shape) WITH_GDAL(OGR_G_AddPoint_2D)(geometry, at.x, at.y);
    WITH_GDAL(OGR_F_SetGeometryDirectly)(feature.get(), geometry);
    check(WITH_GDAL(OGR_L_CreateFeature)(layer_, feature.get()) == OGRERR_NONE);
  }

  void commit() override {
    if (layer_ == nullptr) create_layer({});
    check(WITH_GDAL(GDALDatasetCommitTransaction)(dataset_.get()) == OGRERR_NONE);
    dataset_.reset();
    std::ifstream written(scratch_.path, std::ios::binary);
    std::string piece(std::size_t{1} << 20, '\0');
    while (written.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0)
      output_.write(std::string_view(piece).substr(0, written.gcount()));
    check(written.eof());
    output_.commit();
  }

 private:
  void check(bool is_done) const {
    if (is_done && session_.failure().empty()) return;
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", session_.source(),
                    session_.failure().empty() ? "GDAL gives no reason" : session_.failure()));
  }

  /// A type of point, and so a column, can have any name.
  [[nodiscard]] std::string unused(std::string name) const {
    while (std::ranges::count(columns_, name, [](const std::string& column) { return folded(column); }) > 0)
      name += '_';
    return name;
  }

  void create_layer(std::span<const Value> first) {
    // Without a system, GDAL would call the coordinates degrees.
    const char* wkt = wkt_.empty() ? R"(LOCAL_CS["Undefined Cartesian SRS"])" : wkt_.c_str();
    const auto system = owning(WITH_GDAL(OSRNewSpatialReference)(wkt), WITH_GDAL(OSRRelease));
    check(system != nullptr);
    WITH_GDAL(OSRSetAxisMappingStrategy)(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
    std::array<std::string, 3> options{"OVERWRITE=YES", "FID=" + unused("fid"),
                                       "GEOMETRY_NAME=" + unused("geom")};
    std::array<char*, 4> list{options[0].data(), options[1].data(), options[2].data(), nullptr};
    const auto type = shapes_ == Shapes::points  ? wkbPoint
                      : shapes_ == Shapes::lines ? wkbLineString
                                                 : wkbUnknown;
    layer_ =
        WITH_GDAL(GDALDatasetCreateLayer)(dataset_.get(), name_.c_str(), system.get(), type, list.data());
    check(layer_ != nullptr);
    constexpr std::array<OGRFieldType, std::variant_size_v<Value>> types{OFTInteger64, OFTReal, OFTString};
    for (std::size_t at = 0; at < columns_.size(); ++at) {
      const OGRFieldType field_type = first.empty() ? OFTString : types[first[at].index()];
      const auto field =
          owning(WITH_GDAL(OGR_Fld_Create)(columns_[at].c_str(), field_type), WITH_GDAL(OGR_Fld_Destroy));
      check(WITH_GDAL(OGR_L_CreateField)(layer_, field.get(), 0) == OGRERR_NONE);
    }
    check(WITH_GDAL(GDALDatasetStartTransaction)(dataset_.get(), 0) == OGRERR_NONE);
  }

  GdalSession session_;
  ScratchFile scratch_;
  OutputFile output_;
  Owned<GDALDatasetH> dataset_;
  OGRLayerH layer_ = nullptr;
  std::string name_;
  Shapes shapes_;
  std::string wkt_;
  std::vector<std::string> columns_;
};

}  // namespace

std::unique_ptr<GeoPackageLayer> create_geopackage_layer(const std::filesystem::path& path,
                                                         const std::string& name,
                                                         GeoPackageLayer::Shapes shapes,
                                                         const std::string& wkt) {
  return std::make_unique<GdalLayer>(path, name, shapes, wkt);
}

}  // namespace compclust

#endif

#ifdef COMPCLUST_GDAL_LIBRARY

#include "input/formats/gdal_session.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/crs.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr const char* memory_failure = "out of memory";

/// No other driver is registered, so no file that lies beside ours can lead GDAL to a server.
SharedLibrary load_gdal(const std::string& need) {
  SharedLibrary library(COMPCLUST_GDAL_LIBRARY, need);
  for (const char* name : {"RegisterOGRShape", "RegisterOGRGeoPackage", "GDALRegister_GTiff"}) {
    if (library.find(name) != nullptr) library.function<void (*)()>(name)();
  }
  return library;
}

const char* driver_of(FileKind kind) {
  return kind == FileKind::tiff ? "GTiff" : kind == FileKind::geopackage ? "GPKG" : "ESRI Shapefile";
}

}  // namespace

const SharedLibrary& gdal_library(const std::string& need) {
  static const SharedLibrary library = load_gdal(need);
  return library;
}

GdalSession::GdalSession(std::string source, FileKind kind) : source_(std::move(source)), kind_(kind) {
  gdal_library(fmt::format("{}: {} needs GDAL", source_, described(kind)));
  if (WITH_GDAL(GDALGetDriverByName)(driver_of(kind)) == nullptr) {
    throw InputError(fmt::format("{}: this GDAL was built without its driver {}; convert the file elsewhere",
                                 source_, driver_of(kind)));
  }
  WITH_GDAL(CPLPushErrorHandlerEx)(collect, this);
}

GdalSession::~GdalSession() { WITH_GDAL(CPLPopErrorHandler)(); }

void GdalSession::collect(CPLErr level, CPLErrorNum number, const char* message) {
  std::string& failure = static_cast<GdalSession*>(WITH_GDAL(CPLGetErrorHandlerUserData)())->failure_;
  if (level < CE_Failure || !failure.empty()) return;
  // The message can quote the file's own bytes.
  failure = number == CPLE_OutOfMemory ? memory_failure : std::string(message).substr(0, 300);
  std::ranges::replace_if(
      failure, [](char letter) { return letter < ' ' || letter > '~'; }, ' ');
}

Owned<GDALDatasetH> GdalSession::open(const std::string& name, unsigned flags,
                                      std::vector<const char*> options) const {
  const std::array<const char*, 2> drivers{driver_of(kind_), nullptr};
  options.push_back(nullptr);
  Owned<GDALDatasetH> dataset =
      owning(WITH_GDAL(GDALOpenEx)(name.c_str(), flags, drivers.data(), options.data(), nullptr),
             WITH_GDAL(GDALClose));
  check(dataset != nullptr);
  return dataset;
}

void GdalSession::check(bool is_sound) const {
  if (is_sound && failure_.empty()) return;
  throw InputError(fmt::format("{}: cannot be read as {}{}; {}", source_, described(kind_),
                               failure_.empty() ? "" : fmt::format(" ({})", trimmed(failure_)),
                               failure_ == memory_failure
                                   ? "it is damaged, or needs more memory"
                                   : "it may be damaged or cut short, so copy or export it again"));
}

std::string GdalSession::crs_of(OGRSpatialReferenceH system) const {
  if (system == nullptr || !(WITH_GDAL(OSRIsProjected)(system) || WITH_GDAL(OSRIsGeographic)(system)))
    return "";
  // A GeoPackage has to name some system, and GDAL's stand-in for none is geographic.
  const char* name = WITH_GDAL(OSRGetName)(system);
  if (name != nullptr && folded(name).starts_with("undefined")) return "";
  const char* authority = WITH_GDAL(OSRGetAuthorityName)(system, nullptr);
  const char* code = WITH_GDAL(OSRGetAuthorityCode)(system, nullptr);
  if (authority != nullptr && code != nullptr && is_known_crs(fmt::format("{}:{}", authority, code)))
    return fmt::format("{}:{}", authority, code);
  const std::array<const char*, 3> options{"FORMAT=WKT2", "MULTILINE=NO", nullptr};
  char* text = nullptr;
  WITH_GDAL(OSRExportToWktEx)(system, &text, options.data());
  const Owned<char*> wkt = owning(text, WITH_GDAL(VSIFree));
  check(wkt != nullptr);
  return shortest_definition(wkt.get());
}

std::string local_name(const std::string& path) {
  const std::string whole = std::filesystem::absolute(path);
  return whole.starts_with("/vsi") ? "/." + whole : whole;
}

}  // namespace compclust

#endif

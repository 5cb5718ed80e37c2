#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <string>
#include <vector>

#include "input/formats/file_kind.hpp"
#include "input/formats/shared_library.hpp"

/// As in WITH_GDAL(GDALClose)(dataset). Only within a GdalSession.
#define WITH_GDAL(name) COMPCLUST_LOADED(gdal_library(), name)

namespace compclust {

/// Owns one of GDAL's handles.
template <class Handle>
using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

template <class Handle, class Destroy>
Owned<Handle> owning(Handle handle, Destroy destroy) {
  return handle == nullptr ? Owned<Handle>() : Owned<Handle>(handle, destroy);
}

const SharedLibrary& gdal_library(const std::string& need = "");

/// Work on one file: GDAL is loaded, and what it would print is collected. It must outlive the handles.
class GdalSession {
 public:
  GdalSession(std::string source, FileKind kind);
  ~GdalSession();
  GdalSession(const GdalSession&) = delete;
  GdalSession& operator=(const GdalSession&) = delete;

  /// With the one driver of the file's kind. `name` is from local_name. Throws InputError on failure.
  [[nodiscard]] Owned<GDALDatasetH> open(const std::string& name, unsigned flags,
                                         std::vector<const char*> options = {}) const;

  /// Throws InputError if GDAL has reported a failure, or unless `is_sound`.
  void check(bool is_sound = true) const;

  /// The first failure that GDAL reported; empty if none.
  [[nodiscard]] const std::string& failure() const { return failure_; }
  [[nodiscard]] const std::string& source() const { return source_; }

  /// As PROJ reads it: a code if it has one, else WKT. Empty unless it is a system on the globe.
  [[nodiscard]] std::string crs_of(OGRSpatialReferenceH system) const;

 private:
  static void collect(CPLErr level, CPLErrorNum number, const char* message);

  std::string source_;
  FileKind kind_;
  std::string failure_;
};

/// A name for `path` that GDAL cannot take for an address or a connection string.
[[nodiscard]] std::string local_name(const std::string& path);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "input/formats/gdal_session.hpp"
#include "input/formats/layer_choice.hpp"

namespace compclust {

/// The layers of a Shapefile, a zip archive of them, or a GeoPackage.
class VectorLayers {
 public:
  struct Opened {
    Owned<GDALDatasetH> dataset;
    OGRLayerH layer;
    std::string crs;
    std::size_t bytes;  ///< Of its files.
  };

  VectorLayers(const std::string& path, FileKind kind, const std::string& encoding);

  /// Those fit that have this kind of shape, wkbPoint or wkbPolygon, or may have any.
  [[nodiscard]] std::vector<Layer> list(OGRwkbGeometryType wanted) const;
  /// Throws InputError if a Shapefile's parts do not belong together.
  [[nodiscard]] Opened open(std::size_t at, std::vector<std::string>& notes) const;
  [[nodiscard]] const GdalSession& session() const { return session_; }

 private:
  struct Entry {
    std::string file;  ///< As GDAL names it.
    std::string name;
    int index = 0;
  };

  [[nodiscard]] Owned<GDALDatasetH> dataset_of(const Entry& entry) const;

  GdalSession session_;
  bool keeps_bytes_;  ///< The user has named the encoding.
  Owned<GDALDatasetH> geopackage_;
  std::vector<Entry> entries_;
};

}  // namespace compclust

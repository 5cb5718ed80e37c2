#ifdef COMPCLUST_GDAL_LIBRARY

#include "input/formats/vector_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "compclust/error.hpp"
#include "input/formats/cell_text.hpp"
#include "input/formats/format_limits.hpp"
#include "input/formats/vector_layers.hpp"
#include "input/geo/shape_text.hpp"
#include "input/table/area_rows.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/strings.hpp"
#include "spatial/rings.hpp"

namespace compclust {
namespace {

/// Walks through the features of a layer.
class FeatureCursor {
 public:
  FeatureCursor(const GdalSession& session, OGRLayerH layer, CellDecoder& decoder)
      : session_(session), layer_(layer), decoder_(decoder) {
    OGRFeatureDefnH columns = WITH_GDAL(OGR_L_GetLayerDefn)(layer);
    for (int at = 0; at < WITH_GDAL(OGR_FD_GetFieldCount)(columns); ++at) {
      fields_.push_back(WITH_GDAL(OGR_FD_GetFieldDefn)(columns, at));
      headings_.push_back(decoder_(WITH_GDAL(OGR_Fld_GetNameRef)(fields_.back())));
    }
    if (const std::string key = WITH_GDAL(OGR_L_GetFIDColumn)(layer); !key.empty())
      headings_.push_back(decoder_(key));
  }

  /// The attributes, and then a GeoPackage's primary key.
  [[nodiscard]] const Fields& headings() const { return headings_; }
  /// From 1.
  [[nodiscard]] std::size_t number() const { return number_; }

  [[nodiscard]] bool holds_numbers(std::size_t column) const {
    const OGRFieldType type =
        column == fields_.size() ? OFTInteger : WITH_GDAL(OGR_Fld_GetType)(fields_[column]);
    return type == OFTReal || type == OFTInteger || type == OFTInteger64;
  }

  bool next() {
    feature_ = owning(WITH_GDAL(OGR_L_GetNextFeature)(layer_), WITH_GDAL(OGR_F_Destroy));
    session_.check();
    ++number_;
    return feature_ != nullptr;
  }

  [[nodiscard]] std::string cell(std::size_t column) const {
    OGRFeatureH feature = feature_.get();
    if (column == fields_.size()) return std::to_string(WITH_GDAL(OGR_F_GetFID)(feature));
    const int at = static_cast<int>(column);
    const OGRFieldType type = WITH_GDAL(OGR_Fld_GetType)(fields_[column]);
    if (type == OFTBinary || !WITH_GDAL(OGR_F_IsFieldSetAndNotNull)(feature, at)) return "";
    if (type != OFTReal) return decoder_(WITH_GDAL(OGR_F_GetFieldAsString)(feature, at));
    const double value = WITH_GDAL(OGR_F_GetFieldAsDouble)(feature, at);
    return number_cell(value, WITH_GDAL(OGR_Fld_GetSubType)(fields_[column]) == OFSTFloat32);
  }

  /// Calls visit(shape, type) for each point, line and polygon. Curves are made straight.
  template <class Visit>
  void for_each_shape(const Visit& visit) const {
    OGRGeometryH geometry = WITH_GDAL(OGR_F_GetGeometryRef)(feature_.get());
    if (geometry == nullptr) return;
    if (!WITH_GDAL(OGR_G_HasCurveGeometry)(geometry, 0)) return visit_parts(geometry, visit);
    constexpr double degrees_a_step = 1;
    const auto straight = owning(WITH_GDAL(OGR_G_GetLinearGeometry)(geometry, degrees_a_step, nullptr),
                                 WITH_GDAL(OGR_G_DestroyGeometry));
    session_.check(straight != nullptr);
    visit_parts(straight.get(), visit);
  }

  [[nodiscard]] Polygon polygon(OGRGeometryH shape) const {
    Polygon made;
    for (int at = 0; at < WITH_GDAL(OGR_G_GetGeometryCount)(shape); ++at) {
      OGRGeometryH line = WITH_GDAL(OGR_G_GetGeometryRef)(shape, at);
      Ring& ring = at == 0 ? made.outer : made.holes.emplace_back();
      ring.resize(WITH_GDAL(OGR_G_GetPointCount)(line));
      if (ring.size() < 3) fail("a ring has fewer than 3 corners; mend it, as QGIS's Fix Geometries does");
      WITH_GDAL(OGR_G_GetPoints)
      (line, &ring[0].x, sizeof(Location), &ring[0].y, sizeof(Location), nullptr, 0);
      for (const Location corner : ring) {
        if (std::abs(corner.x) <= limits::coordinate && std::abs(corner.y) <= limits::coordinate) continue;
        fail(fmt::format("the vertex ({}, {}) is beyond the limit of ±{:g}", corner.x, corner.y,
                         limits::coordinate));
      }
    }
    return made;
  }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}: feature {}: {}", session_.source(), number_, problem));
  }

 private:
  template <class Visit>
  static void visit_parts(OGRGeometryH geometry, const Visit& visit) {
    if (WITH_GDAL(OGR_G_IsEmpty)(geometry)) return;
    const OGRwkbGeometryType type = WITH_GDAL(OGR_GT_Flatten)(WITH_GDAL(OGR_G_GetGeometryType)(geometry));
    if (!WITH_GDAL(OGR_GT_IsSubClassOf)(type, wkbGeometryCollection)) return visit(geometry, type);
    for (int at = 0; at < WITH_GDAL(OGR_G_GetGeometryCount)(geometry); ++at)
      visit_parts(WITH_GDAL(OGR_G_GetGeometryRef)(geometry, at), visit);
  }

  const GdalSession& session_;
  OGRLayerH layer_;
  CellDecoder& decoder_;
  std::vector<OGRFieldDefnH> fields_;
  Fields headings_;
  Owned<OGRFeatureH> feature_;
  std::size_t number_ = 0;
};

/// A row for each point and for the centre of each feature's polygons.
class LayerRows {
 public:
  LayerRows(const FeatureCursor& cursor, const VectorLayers::Opened& opened, Table& table)
      : cursor_(cursor), file_bytes_(opened.bytes), table_(table) {
    const OGRwkbGeometryType type = WITH_GDAL(OGR_L_GetGeomType)(opened.layer);
    table.crs = opened.crs;
    table.is_features = type != wkbNone;
    table.is_planar_by_default = true;
    if (table.is_features) table.header = {"(first coordinate)", "(second coordinate)"};
    first_attribute_ = table.header.size();
    table.header.insert(table.header.end(), cursor.headings().begin(), cursor.headings().end());
    has_z_ = WITH_GDAL(OGR_GT_HasZ)(type) != 0;
    if (has_z_)
      table.header.emplace_back(columns_named(table.header, "z").empty() ? "z" : "(third coordinate)");
    are_numbers_.assign(table.header.size(), true);
    for (std::size_t column = 0; column < cursor.headings().size(); ++column)
      are_numbers_[first_attribute_ + column] = cursor.holds_numbers(column);
  }

  void add_feature() {
    row_.assign(table_.header.size(), "");
    for (std::size_t column = 0; column < cursor_.headings().size(); ++column)
      row_[first_attribute_ + column] = cursor_.cell(column);
    const std::size_t before = table_.rows();
    std::vector<Polygon> polygons;
    cursor_.for_each_shape([&](OGRGeometryH shape, OGRwkbGeometryType type) {
      if (type == wkbPolygon) return polygons.push_back(cursor_.polygon(shape));
      if (type != wkbPoint) {
        cursor_.fail(fmt::format("is a {}, not a point or a polygon; export centroids",
                                 folded(WITH_GDAL(OGR_G_GetGeometryName)(shape))));
      }
      if (has_z_)
        row_.back() = WITH_GDAL(OGR_G_Is3D)(shape) ? number_cell(WITH_GDAL(OGR_G_GetZ)(shape, 0)) : "";
      add_row(Location{WITH_GDAL(OGR_G_GetX)(shape, 0), WITH_GDAL(OGR_G_GetY)(shape, 0)});
    });
    if (!polygons.empty()) {
      areas_.push_back({table_.rows(), bounds_of(polygons)});
      add_row(centroid_of(polygons));
    }
    if (table_.rows() == before) add_row({});
  }

  void finish() { settle_areas(table_, areas_); }

 private:
  void add_row(std::optional<Location> at) {
    if (at) {
      row_[0] = number_cell(at->x);
      row_[1] = number_cell(at->y);
    }
    table_.add_row(row_, cursor_.number(), are_numbers_);
    check_unpacked_size(table_.bytes(), file_bytes_, table_.source);
  }

  const FeatureCursor& cursor_;
  std::size_t file_bytes_;
  Table& table_;
  std::size_t first_attribute_ = 0;
  bool has_z_ = false;
  Fields row_;
  std::vector<bool> are_numbers_;
  std::vector<AreaRow> areas_;
};

void read_layer_rows(const VectorLayers& layers, std::size_t at, const std::string& encoding, Table& table) {
  const VectorLayers::Opened opened = layers.open(at, table.notes);
  CellDecoder decoder(table.source, encoding);
  FeatureCursor cursor(layers.session(), opened.layer, decoder);
  LayerRows rows(cursor, opened, table);
  while (cursor.next()) rows.add_feature();
  rows.finish();
  decoder.add_note(table.notes);
}

}  // namespace

std::vector<Table> read_vector_points(const std::string& path, FileKind kind, LayerChoice& choice,
                                      const std::string& encoding) {
  const VectorLayers layers(path, kind, encoding);
  const std::vector<Layer> list = layers.list(wkbPoint);
  std::vector<std::string> notes;
  const std::vector<std::size_t> chosen = choice.among(list, path, "layer", notes);
  std::vector<Table> tables;
  for (const std::size_t at : chosen) {
    Table& table = tables.emplace_back();
    table.source = chosen.size() == 1 ? path : path + "/" + list[at].name;
    table.format =
        kind == FileKind::shapefile
            ? "Shapefile"
            : fmt::format("{}, layer {}", kind == FileKind::geopackage ? "GeoPackage" : "zipped Shapefile",
                          title_of(list[at]));
    table.notes = std::exchange(notes, {});
    read_layer_rows(layers, at, encoding, table);
  }
  return tables;
}

Outline read_vector_outline(const std::string& path, FileKind kind, const std::string& layer,
                            const std::string& property, const std::string& encoding,
                            std::vector<std::string>& notes) {
  const VectorLayers layers(path, kind, encoding);
  const VectorLayers::Opened opened = layers.open(
      choose_layer(layers.list(wkbPolygon), "--window-layer", layer, path, "layer", notes), notes);
  CellDecoder decoder(path, encoding);
  FeatureCursor cursor(layers.session(), opened.layer, decoder);
  const auto label =
      property.empty() ? std::vector<std::size_t>() : columns_named(cursor.headings(), property);
  Outline outline{{}, opened.crs};
  std::size_t vertices = 0;
  while (cursor.next()) {
    const std::size_t before = outline.polygons.size();
    cursor.for_each_shape([&](OGRGeometryH shape, OGRwkbGeometryType type) {
      if (type != wkbPolygon && type != wkbTriangle) return;
      const Polygon& polygon = outline.polygons.emplace_back(cursor.polygon(shape));
      outline.labels.emplace_back(trimmed(label.empty() ? "" : cursor.cell(label.front())));
      vertices += polygon.outer.size();
      for (const Ring& hole : polygon.holes) vertices += hole.size();
      if (vertices <= limits::window_vertices) return;
      cursor.fail(
          fmt::format("the window passes the limit of {} vertices; simplify it, as with ogr2ogr -simplify",
                      limits::window_vertices));
    });
    outline.features += outline.polygons.size() > before;
  }
  if (outline.polygons.empty()) {
    throw InputError(
        fmt::format("{}: the layer holds no polygon; a window needs areas, not points or lines", path));
  }
  decoder.add_note(notes);
  return outline;
}

}  // namespace compclust

#endif

#include "input/table/geojson.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/geo/shape_text.hpp"
#include "input/input_limits.hpp"
#include "input/table/area_rows.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

using GeoJson = nlohmann::json;

void check_json_nesting(std::string_view text, const std::string& source) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '\\') ++at;
    if (letter == '"') in_string = !in_string;
    if (in_string) continue;
    if (letter == '[' || letter == '{') ++depth;
    if (letter == ']' || letter == '}') --depth;
    if (depth > limits::nesting) {
      throw InputError(fmt::format("{}: is nested deeper than the limit of {} levels; GeoJSON needs 8",
                                   source, limits::nesting));
    }
  }
}

GeoJson parse_json(const std::string& text, const std::string& source) {
  check_json_nesting(text, source);
  try {
    return GeoJson::parse(text);
  } catch (const GeoJson::exception& error) {
    std::string_view reason = error.what();
    reason.remove_prefix(reason.find(' ') + 1);  // The library's own code for the error.
    throw InputError(fmt::format("{}: is not valid JSON ({}); save it again as GeoJSON", source,
                                 reason.substr(0, std::min<std::size_t>(reason.find("; last read"), 200))));
  }
}

/// Null where there is no such member.
const GeoJson& member_of(const GeoJson& object, const char* name) {
  static const GeoJson none;
  return object.is_object() && object.contains(name) ? object[name] : none;
}

std::string text_of(const GeoJson& value) {
  if (value.is_null()) return "";
  // QuPath's class is an object with a colour and a name, or the names of a class and its subclasses.
  if (member_of(value, "name").is_string()) return text_of(value["name"]);
  if (const GeoJson& names = member_of(value, "names"); names.is_array()) {
    std::string joined;
    for (const GeoJson& name : names) joined += (joined.empty() ? "" : ": ") + text_of(name);
    return joined;
  }
  if (value.contains("color") || value.contains("colorRGB")) return "";
  return value.is_string() ? value.get<std::string>() : value.dump();
}

/// The 2008 form of GeoJSON may name its system, and GDAL still writes that.
std::string declared_crs(const GeoJson& document) {
  const GeoJson& properties = member_of(member_of(document, "crs"), "properties");
  return text_of(member_of(properties, properties.contains("name") ? "name" : "code"));
}

/// One geometry that is not a collection, with the feature that it belongs to.
struct GeoShape {
  const std::string& source;
  std::size_t feature;  ///< From 1.
  const GeoJson& properties;
  std::string type;  ///< Empty for a feature with no geometry.
  const GeoJson& coordinates;
  const GeoJson& plane;  ///< QuPath's slice and time.

  [[nodiscard]] bool is_area() const { return type == "Polygon" || type == "MultiPolygon"; }

  [[noreturn]] void fail(std::string_view problem) const {
    throw InputError(fmt::format("{}: feature {}: {}", source, feature, problem));
  }

  [[nodiscard]] const GeoJson& list(const GeoJson& value) const {
    if (!value.is_array())
      fail(fmt::format("the {} has {} where a list is due", type, in_quotes(value.dump())));
    return value;
  }

  [[nodiscard]] Location location(const GeoJson& value) const {
    const auto is_coordinate = [](const GeoJson& at) {
      return at.is_number() && std::abs(at.get<double>()) <= limits::coordinate;
    };
    if (list(value).size() < 2 || !is_coordinate(value[0]) || !is_coordinate(value[1])) {
      fail(fmt::format("the {} has {} where a position [x, y] is due", type, in_quotes(value.dump())));
    }
    return {value[0].get<double>(), value[1].get<double>()};
  }

  [[nodiscard]] Polygon polygon(const GeoJson& rings) const {
    Polygon made;
    for (const GeoJson& positions : list(rings)) {
      Ring& ring = made.outer.empty() ? made.outer : made.holes.emplace_back();
      for (const GeoJson& position : list(positions)) ring.push_back(location(position));
      if (ring.size() < 3) fail("a ring has fewer than 3 corners");
    }
    return made;
  }

  /// Of an area, without empty ones.
  [[nodiscard]] std::vector<Polygon> polygons() const {
    std::vector<Polygon> made;
    if (type == "Polygon") made.push_back(polygon(coordinates));
    for (std::size_t at = 0; type == "MultiPolygon" && at < list(coordinates).size(); ++at)
      made.push_back(polygon(coordinates[at]));
    std::erase_if(made, [](const Polygon& each) { return each.outer.empty(); });
    return made;
  }
};

template <class Visit>
void visit_geometry(const GeoJson& geometry, const GeoShape& owner, Visit& visit) {
  const std::string type = text_of(member_of(geometry, "type"));
  if (type != "GeometryCollection") {
    return visit(GeoShape{owner.source, owner.feature, owner.properties, type,
                          member_of(geometry, "coordinates"), member_of(geometry, "plane")});
  }
  for (const GeoJson& part : member_of(geometry, "geometries")) visit_geometry(part, owner, visit);
}

template <class Visit>
void visit_shapes(const GeoJson& document, const std::string& source, Visit visit) {
  const bool is_list = document.is_array() && !document.empty();
  const std::string type = text_of(member_of(is_list ? document.front() : document, "type"));
  if (is_list && type != "Feature" && !document.front().contains("coordinates")) {
    throw InputError(
        fmt::format("{}: is a JSON list, but not of GeoJSON features; save the table as CSV", source));
  }
  if (type.empty() || type == "Topology") {
    throw InputError(fmt::format("{}: is {}, not GeoJSON; convert it, as with \"ogr2ogr -f GeoJSON\"", source,
                                 type.empty() ? "JSON with no \"type\"" : "TopoJSON"));
  }
  std::size_t count = 0;
  const auto visit_feature = [&](const GeoJson& feature) {
    const bool is_bare = feature.contains("coordinates") || feature.contains("geometries");
    const GeoShape owner{source, ++count, member_of(feature, "properties"), "", feature, feature};
    visit_geometry(is_bare ? feature : member_of(feature, "geometry"), owner, visit);
  };
  if (!is_list && type != "FeatureCollection") return visit_feature(document);
  for (const GeoJson& feature : is_list ? document : member_of(document, "features")) visit_feature(feature);
}

/// Collects the rows of a table, whose properties each get a column when first seen.
class FeatureRows {
 public:
  FeatureRows(Table& table, std::size_t file_bytes) : table_(table), file_bytes_(file_bytes) {}

  void start(const GeoShape& shape) {
    row_.assign(2, "");
    are_numbers_.assign(2, true);
    for (const GeoJson* values : {&shape.plane, &shape.properties}) {
      if (!values->is_object()) continue;
      for (const auto& item : values->items()) set(shape, item.key(), item.value());
    }
  }

  void add(const GeoShape& shape, std::optional<Location> at) {
    row_[0] = at ? fmt::format("{}", at->x) : "";
    row_[1] = at ? fmt::format("{}", at->y) : "";
    table_.add_row(row_, shape.feature, are_numbers_);
    check_unpacked_size(table_.bytes(), file_bytes_, table_.source);
  }

  void add_point(const GeoShape& shape, const GeoJson& position) {
    if (position.empty()) return add(shape, {});
    const Location at = shape.location(position);
    if (position.size() > 2 && !shape.properties.contains("z") && !shape.properties.contains("Z"))
      set(shape, "z", position[2]);
    add(shape, at);
  }

 private:
  void set(const GeoShape& shape, const std::string& name, const GeoJson& value) {
    const std::size_t column = columns_.try_emplace(name, table_.header.size()).first->second;
    if (column == table_.header.size()) table_.header.push_back(name);
    if (column >= limits::columns) shape.fail(fmt::format("there are over {} properties", limits::columns));
    row_.resize(std::max(row_.size(), column + 1));
    are_numbers_.resize(row_.size());
    row_[column] = text_of(value);
    are_numbers_[column] = value.is_number();
  }

  Table& table_;
  std::size_t file_bytes_;
  std::unordered_map<std::string, std::size_t> columns_;
  Fields row_;
  std::vector<bool> are_numbers_;
};

/// QuPath exports the regions that were drawn along with what was found in them.
bool is_drawn_region(const GeoShape& shape) {
  const auto is_annotation = [&](const char* key) {
    return member_of(shape.properties, key) == "annotation";
  };
  return !shape.type.ends_with("Point") && (is_annotation("objectType") || is_annotation("object_type"));
}

/// The property is found as a column would be.
std::string label_of(const GeoShape& shape, const std::string& property) {
  if (property.empty() || !shape.properties.is_object()) return "";
  Fields names;
  for (const auto& item : shape.properties.items()) names.push_back(item.key());
  const std::vector<std::size_t> found = columns_named(names, property);
  return found.empty() ? "" : std::string(trimmed(text_of(shape.properties[names[found.front()]])));
}

}  // namespace

Outline parse_geojson_outline(const std::string& text, const std::string& source,
                              const std::string& property) {
  const GeoJson document = parse_json(text, source);
  Outline outline{{}, declared_crs(document)};
  std::size_t last_feature = 0;
  visit_shapes(document, source, [&](const GeoShape& shape) {
    for (Polygon& polygon : shape.polygons()) {
      outline.polygons.push_back(std::move(polygon));
      outline.features += std::exchange(last_feature, shape.feature) != shape.feature;
      outline.labels.push_back(label_of(shape, property));
    }
  });
  if (outline.polygons.empty()) {
    throw InputError(fmt::format(
        "{}: holds no Polygon or MultiPolygon; a window needs areas, not points or lines", source));
  }
  return outline;
}

Table parse_geojson_points(const std::string& text, const std::string& source) {
  const GeoJson document = parse_json(text, source);
  Table table;
  table.source = source;
  table.format = "GeoJSON";
  table.header = {"(first coordinate)", "(second coordinate)"};
  table.crs = declared_crs(document);
  table.is_features = true;
  bool has_findings = false;
  visit_shapes(document, source,
               [&](const GeoShape& shape) { has_findings = has_findings || !is_drawn_region(shape); });
  FeatureRows rows(table, text.size());
  std::vector<AreaRow> areas;
  std::size_t regions = 0;
  visit_shapes(document, source, [&](const GeoShape& shape) {
    if (has_findings && is_drawn_region(shape)) return static_cast<void>(++regions);
    rows.start(shape);
    if (shape.type.empty() || shape.type == "Point") return rows.add_point(shape, shape.coordinates);
    if (shape.is_area()) {
      const std::vector<Polygon> polygons = shape.polygons();
      if (polygons.empty()) return rows.add(shape, {});
      AreaRow& area = areas.emplace_back(AreaRow{table.rows(), no_extent});
      for (const Polygon& polygon : polygons)
        std::ranges::for_each(polygon.outer, [&](Location at) { extend(area.extent, at); });
      return rows.add(shape, centroid_of(polygons));
    }
    if (shape.type != "MultiPoint")
      shape.fail(fmt::format("is a {}, not a point or a polygon; export centroids", in_quotes(shape.type)));
    for (const GeoJson& position : shape.list(shape.coordinates)) rows.add_point(shape, position);
  });
  settle_areas(table, areas, regions);
  return table;
}

}  // namespace compclust

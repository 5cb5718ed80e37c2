#include "input/table/geojson.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <unordered_map>
#include <utility>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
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
};

template <class Visit>
void visit_geometry(const GeoJson& geometry, const GeoShape& owner, Visit& visit) {
  const std::string type = text_of(member_of(geometry, "type"));
  if (type != "GeometryCollection") {
    return visit(
        GeoShape{owner.source, owner.feature, owner.properties, type, member_of(geometry, "coordinates")});
  }
  for (const GeoJson& part : member_of(geometry, "geometries")) visit_geometry(part, owner, visit);
}

template <class Visit>
void visit_shapes(const GeoJson& document, const std::string& source, Visit visit) {
  const std::string type = text_of(member_of(document, "type"));
  if (type.empty() || type == "Topology") {
    throw InputError(fmt::format("{}: is {}, not GeoJSON; convert it, as with \"ogr2ogr -f GeoJSON\"", source,
                                 type.empty() ? "JSON with no \"type\"" : "TopoJSON"));
  }
  std::size_t count = 0;
  const auto visit_feature = [&](const GeoJson& feature) {
    const bool is_bare = feature.contains("coordinates") || feature.contains("geometries");
    const GeoShape owner{source, ++count, member_of(feature, "properties"), "", feature};
    visit_geometry(is_bare ? feature : member_of(feature, "geometry"), owner, visit);
  };
  if (type != "FeatureCollection") return visit_feature(document);
  for (const GeoJson& feature : member_of(document, "features")) visit_feature(feature);
}

/// Two empty fields for the position, then the properties, each of which gets a column when first seen.
Fields property_fields(const GeoShape& shape, std::unordered_map<std::string, std::size_t>& columns,
                       Fields& header) {
  Fields row(2);
  if (!shape.properties.is_object()) return row;
  for (auto property = shape.properties.begin(); property != shape.properties.end(); ++property) {
    const std::size_t column = columns.try_emplace(property.key(), header.size()).first->second;
    if (column == header.size()) header.push_back(property.key());
    if (column >= limits::columns) shape.fail(fmt::format("there are over {} properties", limits::columns));
    row.resize(std::max(row.size(), column + 1));
    row[column] = text_of(property.value());
  }
  return row;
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
    const auto add = [&](const GeoJson& rings) {
      Polygon polygon = shape.polygon(rings);
      if (polygon.outer.empty()) return;
      outline.polygons.push_back(std::move(polygon));
      outline.features += std::exchange(last_feature, shape.feature) != shape.feature;
      outline.labels.push_back(label_of(shape, property));
    };
    if (shape.type == "Polygon") add(shape.coordinates);
    if (shape.type != "MultiPolygon") return;
    for (const GeoJson& rings : shape.list(shape.coordinates)) add(rings);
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
  std::unordered_map<std::string, std::size_t> columns;
  visit_shapes(document, source, [&](const GeoShape& shape) {
    Fields row = property_fields(shape, columns, table.header);
    const auto add_point = [&](const GeoJson& position) {
      const bool is_empty = position.empty();
      const Location at = is_empty ? Location{} : shape.location(position);
      row[0] = is_empty ? "" : fmt::format("{}", at.x);
      row[1] = is_empty ? "" : fmt::format("{}", at.y);
      table.add_row(row, shape.feature);
      check_unpacked_size(table.bytes(), text.size(), source);
    };
    if (shape.type.empty() || shape.type == "Point") return add_point(shape.coordinates);
    if (shape.type != "MultiPoint") {
      shape.fail(fmt::format("is a {}, not a Point; give a boundary with --window, or export centroids",
                             in_quotes(shape.type)));
    }
    for (const GeoJson& position : shape.list(shape.coordinates)) add_point(position);
  });
  return table;
}

}  // namespace compclust

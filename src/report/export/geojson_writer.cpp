#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "compclust/error.hpp"
#include "input/geo/crs.hpp"
#include "report/export/table_writer.hpp"
#include "report/json.hpp"

namespace compclust {
namespace {

/// RFC 7946, 3.1.9: a reader would else draw the line round the world.
std::vector<Ring> cut_at_antimeridian(const Ring& line) {
  std::vector<Ring> parts{{line.front()}};
  for (Location to : std::span(line).subspan(1)) {
    const Location from = parts.back().back();
    const double edge = std::copysign(180, from.x);
    if (std::abs(to.x) == 180) to.x = edge;
    if (std::abs(to.x - from.x) > 180) {
      const double latitude = from.y + (to.y - from.y) * (edge - from.x) / (to.x + 2 * edge - from.x);
      if (from.x != edge) parts.back().push_back({edge, latitude});
      if (parts.back().size() == 1) parts.pop_back();
      parts.push_back({{-edge, latitude}});
    }
    parts.back().push_back(to);
  }
  return parts;
}

class GeoJsonWriter final : public TableWriter {
 public:
  GeoJsonWriter(std::ostream& out, const Whereabouts& pattern) : out_(out), unit_(pattern.system.unit) {
    if (!pattern.system.crs.empty())
      to_degrees_.emplace(pattern.system, degrees_for(pattern.system.crs), pattern);
  }

  void begin(const std::vector<std::string>& columns) override {
    columns_ = columns;
    out_ << R"({"type":"FeatureCollection",)";
    if (!unit_.empty()) out_ << R"("unit":)" << json_text(unit_) << ',';
    out_ << R"("features":[)";
  }

  void row(std::span<const Cell> cells, std::span<const Location> shape) override {
    ResultJson feature = {{"type", "Feature"}, {"geometry", geometry(shape)}};
    for (std::size_t column = 0; column < cells.size(); ++column) {
      std::visit([&](auto value) { feature["properties"][columns_[column]] = value; }, cells[column]);
    }
    out_ << separator_ << json_text(feature);
    separator_ = ",\n";
  }

  void end() override { out_ << "\n]}\n"; }

 private:
  [[nodiscard]] Location position(Location location) const {
    if (!to_degrees_) return location;
    const Location degrees = (*to_degrees_)(location);
    if (!std::isfinite(degrees.x) || !std::isfinite(degrees.y)) {
      throw InputError(
          fmt::format("the point ({}, {}) has no longitude and latitude in the run's CRS; export CSV",
                      location.x, location.y));
    }
    return degrees;
  }

  [[nodiscard]] ResultJson geometry(std::span<const Location> shape) const {
    const auto pair_of = [](Location at) { return ResultJson{at.x, at.y}; };
    if (shape.size() == 1) return {{"type", "Point"}, {"coordinates", pair_of(position(shape.front()))}};
    Ring whole;
    for (const Location location : shape) whole.push_back(position(location));
    ResultJson lines = ResultJson::array();
    for (const Ring& part : to_degrees_ ? cut_at_antimeridian(whole) : std::vector<Ring>{whole}) {
      ResultJson& line = lines.emplace_back(ResultJson::array());
      for (const Location at : part) line.push_back(pair_of(at));
    }
    if (lines.size() == 1) return {{"type", "LineString"}, {"coordinates", lines.front()}};
    return {{"type", "MultiLineString"}, {"coordinates", lines}};
  }

  std::ostream& out_;
  std::string unit_;
  std::optional<Transformation> to_degrees_;
  std::vector<std::string> columns_;
  const char* separator_ = "\n";
};

}  // namespace

std::unique_ptr<TableWriter> geojson_writer(std::ostream& out, const Whereabouts& pattern) {
  return std::make_unique<GeoJsonWriter>(out, pattern);
}

}  // namespace compclust

#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "compclust/error.hpp"
#include "input/geo/crs.hpp"
#include "report/export/table_writer.hpp"
#include "report/json.hpp"

namespace compclust {
namespace {

class GeoJsonWriter final : public TableWriter {
 public:
  GeoJsonWriter(std::ostream& out, const PatternInfo& pattern) : out_(out), unit_(pattern.unit) {
    if (!pattern.crs.empty()) to_degrees_ = Transformation::to_degrees(pattern.crs, pattern.unit);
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
  [[nodiscard]] ResultJson position(Location location) const {
    if (!to_degrees_) return {location.x, location.y};
    const Location degrees = (*to_degrees_)(location);
    if (!std::isfinite(degrees.x) || !std::isfinite(degrees.y)) {
      throw InputError(
          fmt::format("the point ({}, {}) has no longitude and latitude in the run's CRS; export CSV",
                      location.x, location.y));
    }
    return {degrees.x, degrees.y};
  }

  [[nodiscard]] ResultJson geometry(std::span<const Location> shape) const {
    if (shape.size() == 1) return {{"type", "Point"}, {"coordinates", position(shape.front())}};
    ResultJson line = ResultJson::array();
    for (const Location location : shape) line.push_back(position(location));
    return {{"type", "LineString"}, {"coordinates", line}};
  }

  std::ostream& out_;
  std::string unit_;
  std::optional<Transformation> to_degrees_;
  std::vector<std::string> columns_;
  const char* separator_ = "\n";
};

}  // namespace

std::unique_ptr<TableWriter> geojson_writer(std::ostream& out, const PatternInfo& pattern) {
  return std::make_unique<GeoJsonWriter>(out, pattern);
}

}  // namespace compclust

#include <algorithm>
#include <functional>
#include <utility>

#include "report/export/table_writer.hpp"

namespace compclust {
namespace {

class GeoPackageWriter final : public TableWriter {
 public:
  GeoPackageWriter(std::unique_ptr<GeoPackageLayer> layer, const CoordinateSystem& system)
      : layer_(std::move(layer)),
        to_own_unit_(
            system, system.crs.empty() ? system : CoordinateSystem{system.crs, crs_facts(system.crs).unit}) {}

  void begin(const std::vector<std::string>& columns) override { layer_->name_columns(columns); }

  void row(std::span<const Cell> cells, std::span<const Location> shape) override {
    shape_.resize(shape.size());
    std::ranges::transform(shape, shape_.begin(), std::cref(to_own_unit_));
    layer_->add(cells, shape_);
  }

  void end() override { layer_->commit(); }

 private:
  std::unique_ptr<GeoPackageLayer> layer_;
  Transformation to_own_unit_;
  std::vector<Location> shape_;
};

}  // namespace

std::unique_ptr<TableWriter> geopackage_writer(const std::filesystem::path& path, const std::string& layer,
                                               GeoPackageLayer::Shapes shapes,
                                               const CoordinateSystem& system) {
  return std::make_unique<GeoPackageWriter>(
      create_geopackage_layer(path, layer, shapes, system.crs.empty() ? "" : wkt_of(system.crs)), system);
}

}  // namespace compclust

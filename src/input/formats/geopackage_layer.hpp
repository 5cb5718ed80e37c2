#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// A layer being written to a GeoPackage. The file changes only on commit(), and keeps its other layers.
class GeoPackageLayer {
 public:
  using Value = std::variant<std::uint64_t, double, std::string_view>;
  enum class Shapes { points, lines, both };

  virtual ~GeoPackageLayer() = default;

  virtual void name_columns(const std::vector<std::string>& names) = 0;
  /// `shape` is one location, or a line through several. The first row settles the columns' types.
  virtual void add(std::span<const Value> values, std::span<const Location> shape) = 0;
  virtual void commit() = 0;
};

/// `wkt` is the coordinate system, or empty.
std::unique_ptr<GeoPackageLayer> create_geopackage_layer(const std::filesystem::path& path,
                                                         const std::string& name,
                                                         GeoPackageLayer::Shapes shapes,
                                                         const std::string& wkt);

}  // namespace compclust

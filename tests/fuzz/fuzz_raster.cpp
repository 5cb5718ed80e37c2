#include <cmath>

#include "fuzz_check.hpp"
#include "input/region/ascii_grid.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [](std::string bytes) {
    const Raster raster = parse_density_grid(std::move(bytes), "input");
    require(raster.columns >= 2 && raster.rows >= 2);
    require(raster.values.size() == static_cast<std::size_t>(raster.columns) * raster.rows);
    double mass = 0;
    for (const double value : raster.values) {
      require(value >= 0);
      mass += value * raster.pixel * raster.pixel;
    }
    require(std::abs(mass - 1) < 1e-9);
    const Box extent = raster.extent();
    require(extent.width() > 0 && extent.height() > 0);
    require(std::isfinite(raster.at(extent.x0, extent.y1)) && std::isfinite(raster.at(extent.x1, extent.y0)));
  });
}

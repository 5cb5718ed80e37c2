#include "input/region/density_raster.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "compclust/error.hpp"

namespace compclust {
namespace {

/// Interpolation needs two pixels each way.
Raster with_halved_pixels(const Raster& coarse) {
  Raster fine{coarse.corner, coarse.pixel / 2, 2 * coarse.columns, 2 * coarse.rows, {}};
  for (int row = 0; row < fine.rows; ++row) {
    for (int column = 0; column < fine.columns; ++column) {
      fine.values.push_back(coarse.values[static_cast<std::size_t>(row / 2) * coarse.columns + column / 2]);
    }
  }
  return fine;
}

}  // namespace

Raster as_density(Raster raster, const std::string& source) {
  if (raster.columns == 1 || raster.rows == 1) raster = with_halved_pixels(raster);

  const double sum = std::accumulate(raster.values.begin(), raster.values.end(), 0.0);
  if (sum == 0) throw InputError(fmt::format("{}: every value is 0 or NODATA, so it is no density", source));
  if (!std::isfinite(sum))
    throw InputError(fmt::format("{}: the values are too large to add; rescale them", source));
  for (double& value : raster.values) value = value / sum / (raster.pixel * raster.pixel);
  return raster;
}

}  // namespace compclust

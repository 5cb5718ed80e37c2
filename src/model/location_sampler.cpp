#include "model/location_sampler.hpp"

#include <algorithm>
#include <utility>

#include "compclust/error.hpp"

namespace compclust {
namespace {

constexpr const char* no_density_in_window =
    "the density is 0 nearly everywhere in the window; check that both are in the same system and unit";

Box sampled_box(const Window& window, const Density& density) {
  const Box box = window.bounds();
  if (density.is_uniform()) return box;
  const Box extent = density.raster.extent();
  const Box common{std::max(box.x0, extent.x0), std::max(box.y0, extent.y0), std::min(box.x1, extent.x1),
                   std::min(box.y1, extent.y1)};
  if (common.width() <= 0 || common.height() <= 0) throw InputError(no_density_in_window);
  return common;
}

}  // namespace

std::size_t draw_from_totals(const std::vector<double>& totals, Random& random) {
  return std::ranges::lower_bound(totals, random.uniform() * totals.back()) - totals.begin();
}

LocationSampler::LocationSampler(Window window, Density density)
    : window_(std::move(window)),
      density_(std::move(density)),
      cells_(sampled_box(window_, density_), density_.raster) {
  cumulative_mass_.reserve(cells_.size());
  double mass = 0;
  for (std::size_t number = 0; number < cells_.size(); ++number) {
    const Box cell = cells_[number];
    mass += peak_in(cell) * cell.width() * cell.height();
    cumulative_mass_.push_back(mass);
  }
  if (!(mass > 0)) throw InputError(no_density_in_window);
}

double LocationSampler::peak_in(const Box& cell) const {
  double peak = 0;
  for (const Location& corner : corners_of(cell)) peak = std::max(peak, density_(corner.x, corner.y));
  return peak;
}

Location LocationSampler::draw(Random& random) const {
  constexpr int most_attempts = 10'000'000;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const Box cell = cells_[draw_from_totals(cumulative_mass_, random)];
    const Location at{cell.x0 + random.uniform() * cell.width(), cell.y0 + random.uniform() * cell.height()};
    if (random.uniform() * peak_in(cell) < density_(at.x, at.y) && window_.contains(at)) return at;
  }
  throw InputError(no_density_in_window);
}

}  // namespace compclust

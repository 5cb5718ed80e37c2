#include "spatial/translation_correction.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "spatial/boundary_index.hpp"

namespace compclust {
namespace {

/// The length common to two sets of intervals, given by their ends in order, with the second one shifted.
double common_length(const std::vector<double>& a, const std::vector<double>& b, double shift) {
  double length = 0;
  for (std::size_t i = 0, j = 0; i + 1 < a.size() && j + 1 < b.size();) {
    const double b_end = b[j + 1] + shift;
    length += std::max(0.0, std::min(a[i + 1], b_end) - std::max(a[i], b[j] + shift));
    (a[i + 1] < b_end ? i : j) += 2;
  }
  return length;
}

/// The set covariance of the window as a share of its area, summed along horizontal lines.
Raster overlap_by_shift(const Window& window, double reach, int lines) {
  constexpr int steps = 32;
  const Box box = window.bounds();
  const double step = reach / steps;
  const BoundaryIndex edges(window.polygons());
  Raster overlap{{-reach - step / 2, -step / 2}, step, 2 * steps + 1, steps + 1, {}};
  overlap.values.resize(static_cast<std::size_t>(overlap.columns) * overlap.rows);
  for (int line = 0; line < lines; ++line) {
    const double y = box.y0 + (line + 0.5) * box.height() / lines;
    const std::vector<double> here = edges.crossings(y);
    for (int row = 0; row < overlap.rows; ++row) {
      const std::vector<double> there = edges.crossings(y - row * step);
      for (int column = 0; column < overlap.columns; ++column) {
        overlap.values[row * overlap.columns + column] += common_length(here, there, (column - steps) * step);
      }
    }
  }
  const double whole = overlap.values[steps];
  for (double& value : overlap.values) value = whole > 0 ? value / whole : 1;
  return overlap;
}

}  // namespace

TranslationCorrection::TranslationCorrection(const Window& window, double reach, EdgeCorrection manner)
    : bounds_(window.bounds()), least_share_(manner.least_share) {
  if (!window.is_rectangle()) overlap_ = overlap_by_shift(window, reach, manner.lines);
}

double TranslationCorrection::weight(double dx, double dy) const {
  const double share = overlap_.values.empty()
                           ? (1 - std::abs(dx) / bounds_.width()) * (1 - std::abs(dy) / bounds_.height())
                           : overlap_.at(dy < 0 ? -dx : dx, std::abs(dy));
  return 1 / std::max(share, least_share_);
}

}  // namespace compclust

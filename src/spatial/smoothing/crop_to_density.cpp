#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <vector>

#include "compclust/error.hpp"
#include "spatial/bilinear_cells.hpp"
#include "spatial/polygon_algebra.hpp"
#include "spatial/smoothing/kernel_density.hpp"

namespace compclust {
namespace {

/// One of the marching squares: the part of a cell at or above the threshold.
Ring part_above(const Box& cell, const Raster& raster, double threshold) {
  const std::array<Location, 4> corners = corners_of(cell);
  std::array<double, 4> excess{};
  std::ranges::transform(corners, excess.begin(),
                         [&](Location at) { return raster.at(at.x, at.y) - threshold; });
  Ring ring;
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const std::size_t next = (corner + 1) % 4;
    if (excess[corner] >= 0) ring.push_back(corners[corner]);
    if ((excess[corner] >= 0) == (excess[next] >= 0)) continue;
    // From the high end, so that the cells on both sides of an edge find the very same crossing.
    const std::size_t high = excess[corner] >= 0 ? corner : next;
    const std::size_t low = corner + next - high;
    const double along = excess[high] / (excess[high] - excess[low]);
    ring.push_back({corners[high].x + along * (corners[low].x - corners[high].x),
                    corners[high].y + along * (corners[low].y - corners[high].y)});
  }
  return ring;
}

/// Joins a piece to the one before it where both are whole cells side by side, to leave less to dissolve.
void append_piece(std::vector<Polygon>& pieces, Ring piece) {
  const auto is_upright_box = [](const Ring& ring) {
    return ring.size() == 4 && ring[1] == Location{ring[2].x, ring[0].y} &&
           ring[3] == Location{ring[0].x, ring[2].y};
  };
  if (piece.empty()) return;
  if (!pieces.empty()) {
    Ring& last = pieces.back().outer;
    if (is_upright_box(last) && is_upright_box(piece) && last[1] == piece[0] && last[2] == piece[3]) {
      last[1] = piece[1];
      last[2] = piece[2];
      return;
    }
  }
  pieces.push_back({std::move(piece), {}});
}

std::vector<Polygon> pieces_above(const Box& box, const Raster& raster, double threshold) {
  // Wider than the window, so that its own boundary comes through unchanged.
  const double margin = raster.pixel / 1000;
  const BilinearCells cells({box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin}, raster);
  std::vector<Polygon> pieces;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    append_piece(pieces, part_above(cells[cell], raster, threshold));
  }
  return pieces;
}

}  // namespace

Window crop_to_density(const Window& window, const Density& density, double threshold) {
  std::vector<Polygon> kept;
  if (density.is_uniform()) {
    if (density.constant >= threshold) return window;
  } else {
    kept = intersect(window.polygons(), pieces_above(window.bounds(), density.raster, threshold));
  }
  if (kept.empty()) {
    throw InputError(
        fmt::format("the density is nowhere as high as {:.3g} times its mean; crop at a lower value",
                    threshold * window.area()));
  }
  return Window(kept);
}

}  // namespace compclust

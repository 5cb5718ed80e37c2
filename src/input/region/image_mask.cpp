#include "input/region/image_mask.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "compclust/error.hpp"
#include "input/formats/format_limits.hpp"
#include "spatial/polygon_algebra.hpp"

namespace compclust {
namespace {

/// Where the outline of a label turns. Its two edges run towards one of the four pixels that meet there.
struct MaskCorner {
  int x;
  int y;
  bool to_higher_x;
  bool to_higher_y;
  bool leaves_along_x;  ///< With the inside on the left.
};

using CornersByLabel = std::map<double, std::vector<MaskCorner>>;

/// `pixels` meet at (x, y), and are in the order of their rows. Pixels that share only a corner stay apart.
std::size_t add_corners(int x, int y, const std::array<double, 4>& pixels, CornersByLabel& corners) {
  std::size_t added = 0;
  for (int at = 0; at < 4; ++at) {
    const double own = pixels[at];
    const double beside = pixels[at ^ 1];
    if (own == beside || own == pixels[at ^ 2]) continue;
    const bool rises = at == 0 || at == 3;
    const auto add = [&](double label, bool leaves_along_x) {
      if (label == 0) return;
      corners[label].push_back({x, y, (at & 1) != 0, (at & 2) != 0, leaves_along_x});
      ++added;
    };
    add(own, rises);
    if (beside == pixels[at ^ 2] && beside == pixels[at ^ 3]) add(beside, !rises);
  }
  return added;
}

/// Turns a row's values into labels, and keeps the range of those seen.
void label_row(const TiffImage& image, int row, bool by_label, std::span<double> values,
               std::pair<double, double>& range) {
  for (std::size_t column = 0; column < values.size(); ++column) {
    double& value = values[column];
    if (!(value > 0)) {
      value = 0;
      continue;
    }
    if (value != std::floor(value) || value > limits::coordinate) {
      throw InputError(
          fmt::format("{}: row {}, column {} has the value {:g}, but a mask holds whole numbers, with 0 "
                      "for outside; threshold it, or give it as --density",
                      image.source, row + 1, column + 1, value));
    }
    range = {std::min(range.first, value), std::max(range.second, value)};
    if (!by_label) value = 1;
  }
}

CornersByLabel corners_of_mask(const TiffImage& image, bool by_label, std::pair<double, double>& range) {
  CornersByLabel corners;
  std::size_t count = 0;
  // With a pixel of 0 at each end.
  std::vector<double> above(image.columns + 2);
  std::vector<double> below(above.size());
  for (int row = 0; row <= image.rows; ++row) {
    std::swap(above, below);
    const auto values = std::span(below).subspan(1, image.columns);
    if (row < image.rows) {
      image.read(row, 0, values);
      label_row(image, row, by_label, values, range);
    } else {
      std::ranges::fill(values, 0);
    }
    for (int x = 0; x <= image.columns; ++x) {
      if (above[x] == above[x + 1] && below[x] == below[x + 1]) continue;
      count += add_corners(x, row, {above[x], above[x + 1], below[x], below[x + 1]}, corners);
    }
    if (count <= limits::window_vertices) continue;
    throw InputError(
        fmt::format("{}: the outline passes the limit of {} vertices; check that it is a mask, and "
                    "remove its specks or use larger pixels",
                    image.source, limits::window_vertices));
  }
  return corners;
}

/// Along each line of the lattice, the corners pair off into edges.
std::vector<Ring> rings_through(const std::vector<MaskCorner>& corners) {
  constexpr auto done = static_cast<std::uint32_t>(-1);
  std::vector<std::uint32_t> next(corners.size());
  std::vector<std::uint32_t> order(corners.size());
  std::iota(order.begin(), order.end(), 0);
  for (const bool along_x : {true, false}) {
    std::ranges::sort(order, {}, [&](std::uint32_t at) {
      const MaskCorner& corner = corners[at];
      return along_x ? std::tuple(corner.y, corner.x, corner.to_higher_x)
                     : std::tuple(corner.x, corner.y, corner.to_higher_y);
    });
    for (std::size_t at = 0; at < order.size(); ++at) {
      if (corners[order[at]].leaves_along_x == along_x) next[order[at]] = order[at ^ 1];
    }
  }
  std::vector<Ring> rings;
  for (std::uint32_t first = 0; first < corners.size(); ++first) {
    if (next[first] == done) continue;
    Ring& ring = rings.emplace_back();
    for (std::uint32_t at = first; next[at] != done; at = std::exchange(next[at], done))
      ring.push_back({static_cast<double>(corners[at].x), static_cast<double>(corners[at].y)});
    ring.push_back(ring.front());
  }
  return rings;
}

}  // namespace

Outline outline_of_mask(const TiffImage& image, bool by_label, std::vector<std::string>& notes) {
  if (static_cast<std::size_t>(image.columns) * image.rows > limits::mask_pixels) {
    throw InputError(fmt::format("{}: {} by {} pixels are more than the limit of {}; use larger pixels",
                                 image.source, image.columns, image.rows, limits::mask_pixels));
  }
  std::pair<double, double> range{HUGE_VAL, 0};
  const CornersByLabel corners = corners_of_mask(image, by_label, range);
  if (corners.empty())
    throw InputError(fmt::format("{}: no pixel is above 0, so the mask holds nothing", image.source));
  Outline outline{{}, image.crs, {}, corners.size()};
  const auto place = [&](Ring& ring) {
    for (Location& at : ring) at = image.grid->place(at);
  };
  for (const auto& [label, own] : corners) {
    for (Polygon& polygon : enclosed_polygons(rings_through(own))) {
      place(polygon.outer);
      std::ranges::for_each(polygon.holes, place);
      outline.polygons.push_back(std::move(polygon));
      outline.labels.push_back(corners.size() == 1 ? "" : fmt::format("{:.0f}", label));
    }
  }
  if (!by_label && range.first < range.second) {
    notes.push_back(
        fmt::format("{} has labels from {:.0f} to {:.0f}, which together are the window. With "
                    "--group-column, each is the window of the group of that number.",
                    image.source, range.first, range.second));
  } else if (by_label && corners.size() == 1) {
    notes.push_back(fmt::format("{} has only the label {:.0f}, which is the window of every group.",
                                image.source, range.first));
  }
  return outline;
}

}  // namespace compclust

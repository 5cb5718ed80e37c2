#include "input/table/area_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {

void settle_areas(Table& table, const std::vector<AreaRow>& areas, std::size_t regions) {
  constexpr std::size_t most_compared = 64;
  constexpr std::size_t least_surrounded = 4;
  if (areas.size() == 1 && table.rows() == 1) {
    throw InputError(
        fmt::format("{}: holds one polygon and no points; give a boundary with --window", table.source));
  }
  std::vector<Location> sample;
  for (std::size_t row = 0; row < table.rows() && !areas.empty(); row += table.rows() / most_compared + 1) {
    const std::optional<double> x = table.number(row, 0, '.');
    const std::optional<double> y = table.number(row, 1, '.');
    if (x && y) sample.push_back({*x, *y});
  }
  std::vector<bool> is_boundary(table.rows());
  std::size_t boundaries = 0;
  for (const AreaRow& area : areas) {
    const std::size_t within =
        std::ranges::count_if(sample, [&](Location at) { return covers(area.extent, at); });
    is_boundary[area.row] = within > least_surrounded && 2 * within > sample.size();
    boundaries += is_boundary[area.row];
  }
  // Where most overlap, they are the things themselves.
  if (2 * boundaries > table.rows()) boundaries = 0;
  if (boundaries > 0) table.keep_rows([&](std::size_t row) { return !is_boundary[row]; });
  if (areas.size() > boundaries) {
    table.notes.push_back(fmt::format("In {}, the centres of {} were taken as points.", table.source,
                                      count_of(areas.size() - boundaries, "polygon")));
  }
  if (boundaries + regions == 0) return;
  table.notes.push_back(
      fmt::format("Left out of {}: {} drawn around the other features; --window takes such a region.",
                  table.source, count_of(boundaries + regions, "outline")));
}

}  // namespace compclust

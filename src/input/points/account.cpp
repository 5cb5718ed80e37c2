#include "input/points/account.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/geo/crs.hpp"
#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

constexpr std::array<std::string_view, 6> delta_headings{
    "records", "imprecise", "merged by mark", "merged by distance", "outside", "points"};
using StatisticsDeltaRow = std::array<std::uint64_t, delta_headings.size()>;

StatisticsDeltaRow delta_row(const TypeStatisticsDelta& delta, const PatternInfo& pattern) {
  const auto found = std::ranges::find(pattern.types, delta.type);
  const std::uint64_t points =
      found == pattern.types.end() ? 0 : pattern.type_counts[found - pattern.types.begin()];
  const std::uint64_t outside = delta.records - delta.merged_by_mark - delta.merged_by_distance - points;
  return {delta.records, delta.imprecise, delta.merged_by_mark, delta.merged_by_distance, outside, points};
}

std::string delta_label(const std::string& type) {
  const std::string quoted = in_quotes(type);
  return quoted.substr(1, quoted.size() - 2);
}

std::string delta_table(const std::vector<TypeStatisticsDelta>& deltas, const PatternInfo& pattern) {
  std::size_t width = 5;
  for (const TypeStatisticsDelta& delta : deltas) width = std::max(width, delta_label(delta.type).size());
  std::string text;
  const auto add_line = [&](std::string_view label, const auto& cells) {
    text += fmt::format("{:<{}}", label, width);
    for (std::size_t at = 0; at < cells.size(); ++at) {
      text += fmt::format("  {:>{}}", cells[at], std::max<std::size_t>(delta_headings[at].size(), 8));
    }
    text += '\n';
  };
  add_line("type", delta_headings);
  StatisticsDeltaRow total{};
  for (const TypeStatisticsDelta& delta : deltas) {
    const StatisticsDeltaRow row = delta_row(delta, pattern);
    std::ranges::transform(total, row, total.begin(), std::plus());
    add_line(delta_label(delta.type), row);
  }
  add_line("total", total);
  return text;
}

std::string window_account(const Window& window) {
  std::size_t holes = 0;
  for (const Polygon& polygon : window.polygons()) holes += polygon.holes.size();
  const std::string shape = window.is_rectangle() ? "a rectangle"
                                                  : count_of(window.polygons().size(), "polygon") +
                                                        (holes > 0 ? " with " + count_of(holes, "hole") : "");
  return fmt::format("{}, {}; area {:.6g}", shape, describe_extent(window.bounds()), window.area());
}

std::string groups_account(const std::vector<Group>& groups) {
  const auto [smallest, largest] = std::ranges::minmax_element(groups, {}, &Group::point_count);
  const auto area = [](const Group& group) { return group.window.area(); };
  const auto least = std::ranges::min_element(groups, {}, area);
  const auto most = std::ranges::max_element(groups, {}, area);
  const bool are_alike = std::ranges::all_of(
      groups, [&](const Group& group) { return &group.window.polygons() == &least->window.polygons(); });
  return fmt::format(
      "groups: {}, of {} points ({}) to {} ({})\nwindow: {}\n", groups.size(), smallest->point_count,
      in_quotes(smallest->name), largest->point_count, in_quotes(largest->name),
      are_alike ? "for every group " + window_account(least->window)
                : fmt::format("one for each group, of area {:.6g} ({}) to {:.6g} ({})", least->window.area(),
                              in_quotes(least->name), most->window.area(), in_quotes(most->name)));
}

std::string depth_account(const PatternInfo& pattern) {
  const ZDensity& density = *pattern.z_density;
  return fmt::format("z: {:.6g} to {:.6g}{}{}; density {}\n", density.low, density.high,
                     pattern.z_unit.empty() ? "" : " ", pattern.z_unit,
                     density.values.empty() ? "uniform" : "smoothed from the points");
}

bool is_uniform_throughout(const PatternInfo& pattern) {
  return pattern.density.is_uniform() &&
         std::ranges::all_of(pattern.groups, [](const Group& group) { return group.density.is_uniform(); });
}

std::string density_account(const PatternInfo& pattern, const InputOptions& options) {
  if (pattern.density_source == "uniform") return "uniform";
  const Raster& raster = (pattern.groups.empty() ? pattern.density : pattern.groups.front().density).raster;
  if (pattern.density_source == "raster") {
    return fmt::format("{}, {} by {} pixels of side {:.6g}", options.density, raster.columns, raster.rows,
                       raster.pixel);
  }
  return fmt::format("Gaussian kernel, bandwidth {:.4g} ({}){}", pattern.bandwidth,
                     options.bandwidth.empty() ? "cross-validated" : "--bandwidth " + options.bandwidth,
                     is_uniform_throughout(pattern) ? ", so wide that it is uniform" : "");
}

}  // namespace

std::string account_of(const Reading& reading, const PatternInfo& pattern, const InputOptions& options) {
  std::string text = reading.files + '\n' + delta_table(reading.types, pattern) + '\n';
  text += fmt::format("pattern: {} of {}\n", count_of(pattern.point_count, "point"),
                      count_of(pattern.types.size(), "type"));
  text += fmt::format("unit: {}\n", pattern.unit.empty() ? "not given" : pattern.unit);
  text += fmt::format("coordinate system: {}\n", pattern.crs.empty() ? "planar" : brief_crs(pattern.crs));
  text += pattern.groups.empty() ? fmt::format("window: {}\n", window_account(pattern.window))
                                 : groups_account(pattern.groups);
  text += fmt::format("density: {}\n", density_account(pattern, options));
  if (pattern.z_density) text += depth_account(pattern);
  for (const auto& [what, span] :
       {std::pair("errors", reading.errors), std::pair("errors of z", reading.z_errors)}) {
    if (span) text += fmt::format("{}: {:.4g} to {:.4g}\n", what, span->first, span->second);
  }
  for (const std::string& note : pattern.notes) text += "note: " + note + '\n';
  for (const std::string& warning : pattern.warnings) text += "warning: " + warning + '\n';
  return text;
}

}  // namespace compclust

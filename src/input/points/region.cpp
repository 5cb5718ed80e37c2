#include "input/points/region.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/input_limits.hpp"
#include "input/points/depth.hpp"
#include "input/points/group_name.hpp"
#include "input/points/group_windows.hpp"
#include "input/points/stray_points.hpp"
#include "input/region/reconcile.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"
#include "spatial/smoothing/coverage.hpp"
#include "spatial/smoothing/group_density.hpp"
#include "spatial/smoothing/kernel_density.hpp"

namespace compclust {
namespace {

bool names_raster(const InputOptions& options) {
  return options.density != "kde" && options.density != "uniform";
}

std::optional<BandwidthRule> bandwidth_rule(const std::string& word) {
  if (word.empty() || word == "auto") return BandwidthRule::automatic;
  if (word == "balanced") return BandwidthRule::balanced;
  if (word == "diggle") return BandwidthRule::diggle;
  if (word == "likelihood") return BandwidthRule::likelihood;
  return {};
}

/// Planar coordinates that small mostly start near the origin; places on the globe do not.
void note_if_like_degrees(const PointsSeen& seen, const InputOptions& options,
                          std::vector<std::string>& notes) {
  const Box& box = seen.extent;
  if (!seen.system.crs.empty() || !seen.system.unit.empty()) return;
  if (!could_be_degrees(box) && !could_be_degrees({box.y0, box.x0, box.y1, box.x1})) return;
  const double offset = std::max(std::abs(box.x0), std::abs(box.y0));
  const bool has_outline = folded(options.window).find("json") != std::string::npos;
  if (!has_outline && offset < std::max(4.0, longer_side(box) / 4)) return;
  notes.push_back(
      fmt::format("The coordinates ({}) could be longitudes and latitudes, but were taken as planar. If they "
                  "are degrees, give --crs EPSG:4326; if not, --unit names their unit.",
                  describe_extent(box)));
}

Window bounding_window(const Box& box, const InputOptions& options, const std::string& source) {
  if (std::isnormal(box.width() * box.height())) return Window(box);
  if (options.buffer > 0) return Window(widened(box, options.buffer / 1000));
  throw InputError(fmt::format("{}: the points ({}) span no area; give --window or --buffer", source,
                               describe_extent(box)));
}

/// The window before any buffer, and the raster if there is one. Where a file gives each group a window of
/// its own, the root's `outline` holds those, and the window is their bounding box.
Window read_region(Draft& draft, const InputOptions& options, Outline& outline) {
  PatternInfo& pattern = draft.pattern;
  PointsSeen seen = points_seen(draft);
  seen.margin = options.buffer;
  Window window;
  draft.world.on_root([&] {
    if (!options.window.empty()) {
      const std::string property = pattern.groups.empty() ? "" : group_property(options);
      outline = read_outline_around(options, property, seen, pattern.notes);
      draft.own_window = pattern.groups.empty() || !is_by_group(outline, options)
                             ? window_of(outline.polygons, options.window)
                             : Window(extent_of(outline.polygons));
    }
    if (names_raster(options)) pattern.density.raster = read_raster_around(options, seen, pattern.notes);
    window = draft.own_window        ? *draft.own_window
             : names_raster(options) ? Window(pattern.density.raster.extent())
                                     : bounding_window(seen.extent, options, draft.source);
    pattern.crs = seen.system.crs;
    pattern.unit = seen.system.unit;
    note_if_like_degrees(seen, options, pattern.notes);
  });
  broadcast(draft.world, window);
  broadcast(draft.world, pattern.density.raster);
  return window;
}

double mass_within(const Window& window, const Raster& density) {
  const Raster coverage = window_coverage(window, density.pixel / 2);
  const Box extent = widened(density.extent(), density.pixel * 1e-6);
  double mass = 0;
  for (int row = 0; row < coverage.rows; ++row) {
    for (int column = 0; column < coverage.columns; ++column) {
      const Location at{coverage.corner.x + (column + 0.5) * coverage.pixel,
                        coverage.corner.y + (row + 0.5) * coverage.pixel};
      const double share = coverage.values[static_cast<std::size_t>(row) * coverage.columns + column];
      if (covers(extent, at)) mass += share * density.at(at.x, at.y);
    }
  }
  return mass * coverage.pixel * coverage.pixel;
}

/// The model takes g's whole mass to have been searched. Mass outside the window would pass for clustering.
void confine_raster(PatternInfo& pattern) {
  constexpr double nearly_all = 0.98;
  Raster& raster = pattern.density.raster;
  const Box bounds = pattern.window.bounds();
  const Box extent = raster.extent();
  const bool holds_all = covers(bounds, {extent.x0, extent.y0}) && covers(bounds, {extent.x1, extent.y1});
  if (pattern.window.is_rectangle() && holds_all) return;
  const double mass = mass_within(pattern.window, raster);
  if (mass > nearly_all || mass <= 0) return;
  for (double& value : raster.values) value /= mass;
  pattern.notes.push_back(fmt::format(
      "The window holds {:.3g} % of the density raster, which was scaled to integrate to 1 over it.",
      100 * mass));
}

SharedPoints shared_points(const Draft& draft) {
  return {draft.slice.points, draft.slice.first,
          [&draft](std::span<std::int64_t> values) { draft.world.sum(values); }};
}

/// Each group gets the raster, scaled to its own window.
void share_raster(PatternInfo& pattern, const InputOptions& options) {
  const Raster raster = std::exchange(pattern.density.raster, {});
  if (raster.values.size() * pattern.groups.size() > most_group_pixels) {
    throw InputError(fmt::format(
        "{}: {} pixels for each of {} groups are over the limit of {} in all; give a coarser raster, or "
        "--density kde",
        options.density, raster.values.size(), pattern.groups.size(), most_group_pixels));
  }
  const Group* previous = nullptr;
  for (Group& group : pattern.groups) {
    const bool is_alike = previous != nullptr && previous->window.polygons() == group.window.polygons();
    group.density.raster = is_alike ? previous->density.raster : raster;
    const double mass = is_alike ? 0 : mass_within(group.window, raster);
    if (mass > 0) std::ranges::for_each(group.density.raster.values, [&](double& value) { value /= mass; });
    previous = &group;
  }
}

void fit_group_densities(Draft& draft, const InputOptions& options) {
  PatternInfo& pattern = draft.pattern;
  for (Group& group : pattern.groups) group.density.constant = 1 / group.window.area();
  if (names_raster(options)) share_raster(pattern, options);
  if (options.density != "kde") return;
  const GroupSmoother smoother(shared_points(draft), pattern.groups, draft.world.rank(), draft.world.size());
  const std::optional<BandwidthRule> rule = bandwidth_rule(options.bandwidth);
  pattern.bandwidth =
      rule ? smoother.select_bandwidth(*rule, pattern.window) : *parse_plain_number(options.bandwidth);
  smoother.set_densities(pattern.bandwidth, pattern.groups);
  if (const std::size_t left = pattern.groups.size() - smoother.size(); left > 0) {
    pattern.notes.push_back(fmt::format(
        "The density is taken as uniform within {}: only the {} largest with {} points or more are smoothed.",
        count_of(left, "group"), GroupSmoother::most_groups, GroupSmoother::least_points));
  }
}

void fit_density(Draft& draft, const InputOptions& options) {
  PatternInfo& pattern = draft.pattern;
  pattern.density_source = names_raster(options) ? "raster" : options.density;
  pattern.density.constant = 1 / pattern.window.area();
  if (!pattern.groups.empty()) return fit_group_densities(draft, options);
  if (names_raster(options)) confine_raster(pattern);
  if (options.density != "kde") return;
  const SharedPoints points = shared_points(draft);
  const std::optional<BandwidthRule> rule = bandwidth_rule(options.bandwidth);
  pattern.bandwidth =
      rule ? select_bandwidth(points, pattern.window, *rule) : *parse_plain_number(options.bandwidth);
  pattern.density = kernel_density(points, pattern.window, pattern.bandwidth);
}

/// Once the windows are set.
void adopt_windows(Draft& draft, const InputOptions& options) {
  exclude_points_outside(draft, options.drop_outside);
  if (names_raster(options)) exclude_points_off_raster(draft, options.buffer, options.drop_outside);
  require_two_types(draft);
  drop_empty_groups(draft);
  fit_density(draft, options);
}

void crop_window(Draft& draft, const Window& given, const InputOptions& options) {
  PatternInfo& pattern = draft.pattern;
  const Window cropped = crop_to_density(given, pattern.density, options.crop_below / pattern.window.area());
  pattern.notes.push_back(
      fmt::format("The window was cropped to the {:.3g} % where the density is at least {} of its mean.",
                  100 * cropped.area() / given.area(), options.crop_below));
  pattern.window = cropped.buffered(options.buffer);
  adopt_windows(draft, options);
}

}  // namespace

void check_region_options(const InputOptions& options) {
  for (const auto& [name, value] :
       {std::pair("--buffer", options.buffer), std::pair("--crop-below", options.crop_below),
        std::pair("--merge-within", options.merge_within)}) {
    if (value >= 0 && value <= limits::coordinate) continue;
    throw InputError(fmt::format("{} is {}; give a number from 0 to {:g}", name, value, limits::coordinate));
  }
  if (!bandwidth_rule(options.bandwidth) && parse_plain_number(options.bandwidth).value_or(0) <= 0) {
    throw InputError(fmt::format("--bandwidth is {}; give balanced, diggle, likelihood or a distance above 0",
                                 in_quotes(options.bandwidth)));
  }
  if (const auto& range = options.z_range;
      range && !(range->first < range->second && std::isnormal(range->second - range->first))) {
    throw InputError(fmt::format("--z-range is {},{}; give the lower end and then the higher", range->first,
                                 range->second));
  }
  std::error_code unknown;
  if (names_raster(options) && options.density != "-" && !std::filesystem::exists(options.density, unknown)) {
    throw InputError(
        fmt::format("--density {} is no file; give kde, uniform, a GeoTIFF or an ESRI ASCII grid",
                    in_quotes(options.density)));
  }
  if (options.crop_below > 0 && options.density == "uniform") {
    throw InputError("--crop-below needs a density that varies; give --density kde or a raster");
  }
}

void settle_region(Draft& draft, const InputOptions& options) {
  require_two_types(draft);
  PatternInfo& pattern = draft.pattern;
  if (!options.bandwidth.empty() && options.density != "kde")
    pattern.notes.emplace_back("--bandwidth has no effect without --density kde.");
  if (options.crop_below > 0 && !pattern.groups.empty()) {
    throw InputError(
        "--crop-below cannot be used with groups; give --window a GeoJSON file with a feature for each "
        "group");
  }
  confine_depth(draft, options);
  Outline outline;
  const Window given = read_region(draft, options, outline);
  pattern.window = given.buffered(options.buffer);
  if (!pattern.groups.empty()) {
    const bool is_given = draft.world.any(draft.own_window || names_raster(options));
    set_group_windows(draft, outline, is_given, options);
  }
  adopt_windows(draft, options);
  if (options.crop_below > 0) crop_window(draft, given, options);
  settle_depth(draft, options);
}

}  // namespace compclust

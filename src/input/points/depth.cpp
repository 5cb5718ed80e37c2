#include "input/points/depth.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "compclust/error.hpp"
#include "input/points/stray_points.hpp"
#include "spatial/smoothing/z_density.hpp"

namespace compclust {
namespace {

/// The values of z in rising order, if they are few and each is much repeated, as in a stack; else none.
std::vector<double> z_levels(const Draft& draft) {
  constexpr std::size_t most_levels = 256;
  constexpr std::size_t least_points = 50;
  constexpr std::size_t least_repeats = 4;
  std::set<double> levels;
  for (const Measurement& measurement : draft.slice.measurements) {
    if (levels.size() > most_levels) break;
    levels.insert(measurement.z);
  }
  for (const double z : draft.world.all_gather(std::vector(levels.begin(), levels.end()))) levels.insert(z);
  const std::size_t points = draft.pattern.point_count;
  if (points < least_points || levels.size() > std::min(most_levels, points / least_repeats)) return {};
  return {levels.begin(), levels.end()};
}

/// The usual distance between neighbouring slices; 0 where z is not sliced.
double slice_spacing(const Draft& draft) {
  const std::vector<double> levels = z_levels(draft);
  std::vector<double> gaps;
  for (std::size_t at = 1; at < levels.size(); ++at) gaps.push_back(levels[at] - levels[at - 1]);
  std::ranges::sort(gaps);
  return gaps.empty() ? 0 : gaps[(gaps.size() - 1) / 2];
}

/// Without it, partners in one slice would drive sigma_z to 0, and any two points of a slice together.
void add_rounding_error(Draft& draft, double spacing) {
  const double error = spacing / std::sqrt(12);
  for (Measurement& measurement : draft.slice.measurements) measurement.z_error = error;
  draft.pattern.has_z_errors = true;
  draft.pattern.notes.push_back(
      fmt::format("z lies on slices {:.4g} apart, so each point got the error of that rounding, {:.3g}; "
                  "sigma_z is the scatter beyond it. --z-error-column gives other errors.",
                  spacing, error));
}

}  // namespace

void confine_depth(Draft& draft, const InputOptions& options) {
  if (options.z_range) draft.z_range = options.z_range;
  if (!draft.z_range) return;
  if (!draft.pattern.z_density) throw InputError("--z-range needs points with z; give --z-column");
  exclude_points_beyond(draft, draft.z_range->first, draft.z_range->second, options.drop_outside);
  require_two_types(draft);
}

void settle_depth(Draft& draft, const InputOptions& options) {
  constexpr double absurd_depth_ratio = 100;
  PatternInfo& pattern = draft.pattern;
  if (!pattern.z_density) return;
  const auto [lowest, highest] = range_of(draft.world, draft.slice.measurements, &Measurement::z);
  if (!std::isnormal(highest - lowest)) {
    throw InputError(fmt::format("{}: every point has the z {}, so the pattern is flat; leave out --z-column",
                                 draft.source, lowest));
  }
  const double spacing = slice_spacing(draft);
  if (spacing > 0 && !pattern.has_z_errors) add_rounding_error(draft, spacing);
  ZDensity& density = *pattern.z_density;
  std::tie(density.low, density.high) =
      draft.z_range.value_or(std::pair(lowest - spacing / 2, highest + spacing / 2));
  if (density.depth() > absurd_depth_ratio * (highest - lowest)) {
    pattern.notes.push_back(fmt::format(
        "The points (z {:.6g} to {:.6g}) fill only a sliver of --z-range; check its unit.", lowest, highest));
  }
  if (options.density != "kde") return;
  density.values = smoothed_along_z(draft.slice, pattern, spacing,
                                    [&](std::span<std::int64_t> values) { draft.world.sum(values); });
}

}  // namespace compclust

#include "input/points/group_windows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "compclust/error.hpp"
#include "input/geo/extent.hpp"
#include "input/points/group_name.hpp"
#include "input/points/stray_points.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

void take_named_polygons(Draft& draft, const Outline& outline, const InputOptions& options) {
  std::vector<Group>& groups = draft.pattern.groups;
  std::vector<std::uint8_t> has_window(groups.size());
  draft.world.on_root([&] {
    std::unordered_map<std::string_view, std::vector<Polygon>> by_name;
    for (std::size_t at = 0; at < outline.polygons.size(); ++at)
      by_name[group_name_in(outline.labels[at])].push_back(outline.polygons[at]);
    for (std::size_t at = 0; at < groups.size(); ++at) {
      const auto found = by_name.find(group_name_in(groups[at].name));
      if (found == by_name.end()) continue;
      has_window[at] = 1;
      const std::string source = fmt::format("{}: group {}", options.window, in_quotes(groups[at].name));
      groups[at].window = window_of(found->second, source).buffered(options.buffer);
    }
  });
  draft.world.broadcast(has_window);
  broadcast(draft.world, groups);
  exclude_groups_without_window(draft, has_window, options);
}

std::vector<Box> boxes_of_groups(const Draft& draft) {
  std::vector<double> lows(2 * draft.pattern.groups.size(), no_extent.x0);
  std::vector<double> highs(lows.size(), no_extent.x1);
  for (const Point& point : draft.slice.points) {
    // Adding zero turns -0 into 0, which a reduction would pick between by the order of the ranks.
    for (const auto& [at, value] :
         {std::pair(2 * point.group, point.x + 0.0), std::pair(2 * point.group + 1, point.y + 0.0)}) {
      lows[at] = std::min(lows[at], value);
      highs[at] = std::max(highs[at], value);
    }
  }
  draft.world.min(lows);
  draft.world.max(highs);
  std::vector<Box> boxes;
  for (std::size_t at = 0; at < lows.size(); at += 2)
    boxes.push_back({lows[at], lows[at + 1], highs[at], highs[at + 1]});
  return boxes;
}

/// Gives a box of no width or no height the median one of the others, else that of the whole pattern.
void widen_flat_boxes(std::vector<Box>& boxes, double Box::*low, double Box::*high, const Box& whole) {
  const double least = 1e-12 * (whole.*high - whole.*low);
  std::vector<double> sides;
  for (const Box& box : boxes) {
    if (box.*high - box.*low > least) sides.push_back(box.*high - box.*low);
  }
  std::ranges::sort(sides);
  const double side = sides.empty() ? whole.*high - whole.*low : sides[sides.size() / 2];
  for (Box& box : boxes) {
    if (box.*high - box.*low > least) continue;
    box.*low -= side / 2;
    box.*high += side / 2;
  }
}

/// The box of n uniform points covers on average ((n - 1) / (n + 1))² of the region that they came from.
void note_tight_boxes(PatternInfo& pattern) {
  constexpr double enough = 0.85;
  double covered = 0;
  for (const Group& group : pattern.groups) {
    const double count = group.point_count;
    covered += count * std::pow((count - 1) / (count + 1), 2) / pattern.point_count;
  }
  if (covered >= enough) return;
  pattern.notes.push_back(fmt::format(
      "Each group's window is its bounding box, and with so few points that is only about {:.0f} % of the "
      "region searched, or less if they cluster. This hides clusters; give --window a common rectangle, or "
      "a GeoJSON file with a feature for each group.",
      100 * covered));
}

void take_bounding_boxes(Draft& draft, const InputOptions& options) {
  PatternInfo& pattern = draft.pattern;
  std::vector<Box> boxes = boxes_of_groups(draft);
  widen_flat_boxes(boxes, &Box::x0, &Box::x1, pattern.window.bounds());
  widen_flat_boxes(boxes, &Box::y0, &Box::y1, pattern.window.bounds());
  Box whole = no_extent;
  for (std::size_t at = 0; at < boxes.size(); ++at) {
    // With square corners, since there may be very many.
    const Box box = widened(boxes[at], options.buffer);
    pattern.groups[at].window = Window(box);
    extend(whole, {box.x0, box.y0});
    extend(whole, {box.x1, box.y1});
  }
  pattern.window = Window(whole);
  if (options.buffer == 0) note_tight_boxes(pattern);
}

}  // namespace

bool is_by_group(const Outline& outline, const InputOptions& options) {
  if (!std::ranges::all_of(outline.labels, &std::string::empty)) return true;
  if (outline.features <= 1) return false;
  throw InputError(fmt::format(
      "{}: none of its {} features has the property {} to name its group; add that, or join them into one "
      "feature if every group has that window",
      options.window, outline.features, in_quotes(group_property(options))));
}

void set_group_windows(Draft& draft, const Outline& outline, bool is_given, const InputOptions& options) {
  drop_empty_groups(draft);
  if (draft.world.any(is_by_group(outline, options))) return take_named_polygons(draft, outline, options);
  if (!is_given) return take_bounding_boxes(draft, options);
  for (Group& group : draft.pattern.groups) group.window = draft.pattern.window;
}

}  // namespace compclust

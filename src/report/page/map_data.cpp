#include "report/page/map_data.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/page/map_ground.hpp"
#include "report/runs/places.hpp"

namespace compclust {
namespace {

constexpr double faintest_link = 0.01;

/// Fewer groups than this are not worth showing whole in place of a sample of all.
constexpr std::size_t fewest_whole_groups = 20;
constexpr std::uint32_t longest_run = 255;

/// The groups of consecutive points, in runs: a group, and how many points in a row have it.
class GroupRuns {
 public:
  void add(GroupIndex group) {
    if (runs_.empty() || runs_.back().first != group || runs_.back().second == longest_run)
      runs_.emplace_back(group, 0);
    ++runs_.back().second;
  }
  [[nodiscard]] std::size_t bytes() const { return 4 * runs_.size(); }
  [[nodiscard]] std::string base64() const {
    PackedBytes packed;
    for (const auto& [group, length] : runs_) packed.add(group | length << 24, 4);
    return packed.base64();
  }

 private:
  std::vector<std::pair<GroupIndex, std::uint32_t>> runs_;
};

struct ShownLinks {
  std::vector<LinkProbability> links;
  double floor = faintest_link;  ///< Every likelier link is among them.
};

/// Among `points`, which rise, or else among all.
ShownLinks likeliest_links(const RunSet& runs, std::size_t most,
                           const std::vector<PointNumber>& points = {}) {
  ShownLinks shown;
  const auto trim = [&] {
    if (shown.links.size() <= most) return;
    const auto end = shown.links.begin() + static_cast<std::ptrdiff_t>(most);
    std::ranges::nth_element(shown.links, end, std::greater(), &LinkProbability::probability);
    shown.floor = end->probability;
    shown.links.erase(end, shown.links.end());
  };
  for_each_link(runs, [&](const LinkProbability& link) {
    if (link.probability >= shown.floor && (points.empty() || std::ranges::binary_search(points, link.a)))
      shown.links.push_back(link);
    if (shown.links.size() > 2 * most) trim();
  });
  trim();
  return shown;
}

/// For a pattern too large to show: the ends of the links, and an even sample of the other points.
std::vector<PointNumber> sampled_points(PointNumber points, const ShownLinks& shown, std::size_t sample) {
  std::vector<PointNumber> numbers;
  for (const LinkProbability& link : shown.links) numbers.insert(numbers.end(), {link.a, link.b});
  for (std::uint64_t at = 0; at < sample; ++at) numbers.push_back(at * points / sample);
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

/// The points and links that a map has room for.
struct Selection {
  std::vector<PointNumber> points;  ///< None stands for all.
  ShownLinks links;
  bool is_sample = false;
};

/// In the order of their ends, as steps from one to the next, which takes from 3 to about 5 bytes a link.
std::string packed_links(const Selection& shown) {
  std::vector<LinkProbability> links = shown.links.links;
  std::ranges::sort(links, {}, [](const LinkProbability& link) { return std::pair(link.a, link.b); });
  const auto place_of = [&](PointNumber point) -> std::uint32_t {
    return shown.points.empty() ? point
                                : std::ranges::lower_bound(shown.points, point) - shown.points.begin();
  };
  PackedBytes packed;
  std::uint32_t last = 0;
  for (const LinkProbability& link : links) {
    const std::uint32_t a = place_of(link.a);
    packed.add_varint(a - std::exchange(last, a));
    packed.add_varint(place_of(link.b) - a);
    packed.add_varint(std::lround(100 * link.probability));
  }
  return packed.base64();
}

Selection select_up_to(const RunSet& runs, std::size_t points, std::size_t links) {
  const PointNumber all = runs.pattern().point_count;
  if (all <= points) return {{}, likeliest_links(runs, links)};
  ShownLinks shown = likeliest_links(runs, points / 5);
  return {sampled_points(all, shown, points * 2 / 5), std::move(shown), true};
}

/// All groups if they fit; else the first of them, whole; or, if those would be few, a sample of all.
Selection select_groups(const RunSet& runs, const MapGrid& grid, const MapLimits& limits, ResultJson& map) {
  const std::vector<Group>& groups = runs.pattern().groups;
  const std::size_t points = runs.pattern().point_count;
  ResultJson& described = map["groups"] = groups_data(runs.pattern(), grid, groups.size(), limits.bytes / 4);
  if (points <= limits.points && described["names"].size() == groups.size()) {
    GroupRuns all;
    for_each_place(runs, [&](const Place& place) { all.add(place.point.group); });
    // Base64 takes 4 letters for 3 bytes. A point has 8 bytes.
    const std::size_t used = json_text(map).size() + (8 * points + all.bytes()) * 4 / 3;
    if (used <= limits.bytes * 5 / 6) {
      Selection chosen = select_up_to(runs, points, limits.links);
      if (used + packed_links(chosen).size() <= limits.bytes) return chosen;
      return select_up_to(runs, points, (limits.bytes - used) * 3 / 4 / 5);
    }
  }
  // A point may now need its number and a run of its own too.
  const std::size_t room = limits.points * 9 / 20;
  std::size_t whole = 0;
  for (std::size_t held = 0;
       whole < described["names"].size() && (held += groups[whole].point_count) <= room;)
    ++whole;
  if (whole < std::min(fewest_whole_groups, described["names"].size()))
    return select_up_to(runs, limits.points / 2, limits.links * 2 / 3);
  described = groups_data(runs.pattern(), grid, whole, limits.bytes / 4);
  whole = described["names"].size();
  Selection chosen;
  for_each_place(runs, [&](const Place& place) {
    if (place.point.group < whole) chosen.points.push_back(place.number);
  });
  chosen.links = likeliest_links(runs, limits.links, chosen.points);
  return chosen;
}

void add_points(const RunSet& runs, const MapGrid& grid, const std::vector<PointNumber>& sample,
                std::size_t byte_limit, ResultJson& map) {
  PackedBytes points;
  PackedBytes numbers;
  GroupRuns groups;
  ResultJson names = ResultJson::array();
  std::size_t name_bytes = 0;
  const bool named = has_names(runs);
  auto next = sample.begin();
  for_each_place(runs, [&](const Place& place) {
    if (!sample.empty()) {
      if (next == sample.end() || *next != place.number) return;
      numbers.add(*next++, 4);
    }
    points.add(grid.east(place.point.x), 3);
    points.add(grid.north(place.point.y), 3);
    points.add(place.point.type, 2);
    groups.add(place.point.group);
    if (!named || name_bytes > byte_limit) return;
    names.push_back(place.name);
    name_bytes += script_safe_json(names.back()).size() + 1;
  });
  map["points"] = points.base64();
  map["numbers"] = numbers.base64();
  if (!map["groups"].is_null()) map["groups"]["runs"] = groups.base64();
  const bool names_fit = json_text(map).size() + name_bytes <= byte_limit;
  map["names"] = names_fit ? std::move(names) : ResultJson::array();
  map["namesLeftOut"] = named && !names_fit;
}

}  // namespace

ResultJson map_data(const RunSet& runs, const Findings& findings, const MapLimits& limits) {
  const PatternInfo& pattern = runs.pattern();
  const MapGrid grid{pattern.window.bounds()};
  ResultJson map = {
      {"step", grid.step},
      {"width", grid.east(grid.bounds.x1)},
      {"height", grid.north(grid.bounds.y1)},
      {"window", window_data(pattern.window, grid)},
      {"density", pattern.groups.empty() ? density_data(pattern.window, pattern.density) : ResultJson()},
      {"groups", nullptr},
      {"clusters", ResultJson::array()}};
  const Selection shown = pattern.groups.empty() ? select_up_to(runs, limits.points, limits.links)
                                                 : select_groups(runs, grid, limits, map);
  map["links"] = packed_links(shown);
  map["linkCount"] = shown.links.links.size();
  map["linkFloor"] = shown.links.floor;
  map["isSample"] = shown.is_sample;
  for (const SupportedCluster& cluster : findings.clusters) {
    std::vector<std::array<std::uint32_t, 2>> members;
    members.reserve(cluster.members.size());
    for (const ClusterMember& member : cluster.members)
      members.push_back({grid.east(member.point.x), grid.north(member.point.y)});
    map["clusters"].push_back({{"group", cluster.members.front().point.group}, {"members", members}});
  }
  add_points(runs, grid, shown.points, limits.bytes, map);
  return map;
}

}  // namespace compclust

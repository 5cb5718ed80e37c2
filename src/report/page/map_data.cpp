#include "report/page/map_data.hpp"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include <algorithm>
#include <cmath>

#include "report/runs/places.hpp"

namespace compclust {
namespace {

constexpr double faintest_link = 0.01;

/// Unsigned integers end to end, the lowest byte first.
class PackedBytes {
 public:
  void add(std::uint32_t value, int bytes) {
    for (int byte = 0; byte < bytes; ++byte) bytes_ += static_cast<char>(value >> (8 * byte));
  }

  [[nodiscard]] std::string base64() const {
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    return {Encoder(bytes_.data()), Encoder(bytes_.data() + bytes_.size())};
  }

 private:
  std::string bytes_;
};

/// Positions as 24-bit steps from the window's south-west corner.
struct MapGrid {
  static constexpr double last_step = (1 << 24) - 1;

  Box bounds;
  double step = std::max(bounds.width(), bounds.height()) / last_step;

  [[nodiscard]] std::uint32_t east(double x) const { return steps(x - bounds.x0); }
  [[nodiscard]] std::uint32_t north(double y) const { return steps(y - bounds.y0); }
  [[nodiscard]] std::uint32_t steps(double length) const {
    return std::lround(std::clamp(length / step, 0.0, last_step));
  }
};

/// Leaves out each vertex within `tolerance` of the one before, and rings that then have no area.
std::vector<std::vector<std::uint32_t>> thinned_rings(const Window& window, const MapGrid& grid,
                                                      double tolerance) {
  std::vector<std::vector<std::uint32_t>> rings;
  const auto add = [&](const Ring& ring) {
    std::vector<std::uint32_t> steps;
    Location last;
    for (const Location vertex : ring) {
      if (!steps.empty() && std::hypot(vertex.x - last.x, vertex.y - last.y) < tolerance) continue;
      steps.insert(steps.end(), {grid.east(vertex.x), grid.north(vertex.y)});
      last = vertex;
    }
    if (steps.size() >= 6) rings.push_back(std::move(steps));
  };
  for (const Polygon& polygon : window.polygons()) {
    add(polygon.outer);
    std::ranges::for_each(polygon.holes, add);
  }
  return rings;
}

ResultJson window_data(const Window& window, const MapGrid& grid) {
  constexpr std::size_t most_vertices = 20'000;
  for (double tolerance = grid.step;; tolerance *= 2) {
    const auto rings = thinned_rings(window, grid, tolerance);
    std::size_t vertices = 0;
    for (const auto& ring : rings) vertices += ring.size() / 2;
    if (vertices <= most_vertices) return rings;
  }
}

ResultJson density_data(const PatternInfo& pattern) {
  if (pattern.density.is_uniform()) return nullptr;
  constexpr double longer_side = 320;
  const Box box = pattern.window.bounds();
  const double pixel = std::max(box.width(), box.height()) / longer_side;
  const int columns = std::max(1, static_cast<int>(box.width() / pixel));
  const int rows = std::max(1, static_cast<int>(box.height() / pixel));
  std::vector<double> values;
  double highest = 0;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const Location at{box.x0 + (column + 0.5) * box.width() / columns,
                        box.y1 - (row + 0.5) * box.height() / rows};
      values.push_back(pattern.density(at.x, at.y));
      if (pattern.window.contains(at)) highest = std::max(highest, values.back());
    }
  }
  if (!(highest > 0)) return nullptr;
  PackedBytes shades;
  for (const double value : values) shades.add(std::lround(255 * std::min(1.0, value / highest)), 1);
  return {{"columns", columns},
          {"rows", rows},
          {"highest", highest * pattern.window.area()},
          {"shades", shades.base64()}};
}

struct ShownLinks {
  std::vector<LinkProbability> links;
  double floor = faintest_link;  ///< Every likelier link is among them.
};

ShownLinks likeliest_links(const RunSet& runs, std::size_t most) {
  ShownLinks shown;
  const auto trim = [&] {
    if (shown.links.size() <= most) return;
    const auto end = shown.links.begin() + static_cast<std::ptrdiff_t>(most);
    std::ranges::nth_element(shown.links, end, std::greater(), &LinkProbability::probability);
    shown.floor = end->probability;
    shown.links.erase(end, shown.links.end());
  };
  for_each_link(runs, [&](const LinkProbability& link) {
    if (link.probability >= shown.floor) shown.links.push_back(link);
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

std::string packed_links(const ShownLinks& shown, const std::vector<PointNumber>& sample) {
  PackedBytes packed;
  for (const LinkProbability& link : shown.links) {
    for (const PointNumber end : {link.a, link.b}) {
      packed.add(sample.empty() ? end : std::ranges::lower_bound(sample, end) - sample.begin(), 3);
    }
    packed.add(std::lround(100 * link.probability), 1);
  }
  return packed.base64();
}

void add_points(const RunSet& runs, const MapGrid& grid, const std::vector<PointNumber>& sample,
                std::size_t byte_limit, ResultJson& map) {
  PackedBytes points;
  PackedBytes numbers;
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
    if (!named || name_bytes > byte_limit) return;
    names.push_back(place.name);
    name_bytes += script_safe_json(names.back()).size() + 1;
  });
  map["points"] = points.base64();
  map["numbers"] = numbers.base64();
  const bool names_fit = json_text(map).size() + name_bytes <= byte_limit;
  map["names"] = names_fit ? std::move(names) : ResultJson::array();
  map["namesLeftOut"] = named && !names_fit;
}

}  // namespace

ResultJson map_data(const RunSet& runs, const Findings& findings, const MapLimits& limits) {
  const PatternInfo& pattern = runs.pattern();
  const MapGrid grid{pattern.window.bounds()};
  const bool is_sampled = pattern.point_count > limits.points;
  const ShownLinks shown = likeliest_links(runs, is_sampled ? limits.points / 5 : limits.links);
  const auto sample = is_sampled ? sampled_points(pattern.point_count, shown, limits.points * 2 / 5)
                                 : std::vector<PointNumber>();
  ResultJson map = {{"step", grid.step},
                    {"width", grid.east(grid.bounds.x1)},
                    {"height", grid.north(grid.bounds.y1)},
                    {"window", window_data(pattern.window, grid)},
                    {"density", density_data(pattern)},
                    {"links", packed_links(shown, sample)},
                    {"linkFloor", shown.floor},
                    {"clusters", ResultJson::array()}};
  for (const SupportedCluster& cluster : findings.clusters) {
    std::vector<std::array<std::uint32_t, 2>> members;
    for (const ClusterMember& member : cluster.members)
      members.push_back({grid.east(member.point.x), grid.north(member.point.y)});
    map["clusters"].push_back(members);
  }
  add_points(runs, grid, sample, limits.bytes, map);
  return map;
}

}  // namespace compclust

#include "report/runs/fitted_pattern.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "report/runs/linked_types.hpp"
#include "report/runs/links.hpp"
#include "spatial/hashing.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

/// Chooses whole small groups, and of large ones whole cells of a grid whose rows and columns hold equal
/// numbers.
class SampledParts {
 public:
  SampledParts(const RunSet& runs, std::size_t most_points) : groups_(runs.pattern().groups) {
    const double points = runs.pattern().point_count;
    if (points <= most_points) return;
    constexpr double chosen_parts = 64;
    constexpr double pilot_points = 50'000;
    part_points_ = most_points / chosen_parts;
    std::vector<Point> pilot;
    std::uint64_t row = 0;
    const auto stride = static_cast<std::uint64_t>(std::ceil(points / pilot_points));
    for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
      for (const Point& point : runs.files().front().points(piece)) {
        if (scramble(row++) % stride == 0) pilot.push_back(point);
      }
    }
    const double largest =
        groups_.empty() ? points : std::ranges::max_element(groups_, {}, &Group::point_count)->point_count;
    const auto strips = static_cast<std::size_t>(std::ceil(std::sqrt(largest / part_points_)));
    x_edges_ = quantiles(pilot, &Point::x, strips);
    y_edges_ = quantiles(pilot, &Point::y, strips);
    std::vector<std::uint64_t> keys;
    keys.reserve(pilot.size());
    for (const Point& point : pilot) keys.push_back(key_of(point));
    std::ranges::sort(keys);
    last_key_ = keys[static_cast<std::size_t>(keys.size() * (most_points / points))];
  }

  [[nodiscard]] bool holds(const Point& point) const { return !last_key_ || key_of(point) <= *last_key_; }

 private:
  static std::vector<double> quantiles(std::vector<Point>& points, double Point::*axis, std::size_t strips) {
    std::ranges::sort(points, {}, axis);
    std::vector<double> edges;
    edges.reserve(strips);
    for (std::size_t edge = 1; edge < strips; ++edge)
      edges.push_back(points[edge * points.size() / strips].*axis);
    return edges;
  }

  [[nodiscard]] std::uint64_t key_of(const Point& point) const {
    const std::uint64_t key = scramble(point.group);
    if (!groups_.empty() && groups_[point.group].point_count <= part_points_) return key;
    const auto column = std::ranges::upper_bound(x_edges_, point.x) - x_edges_.begin();
    const auto row = std::ranges::upper_bound(y_edges_, point.y) - y_edges_.begin();
    return scramble(scramble(key + column) + row);
  }

  const std::vector<Group>& groups_;
  double part_points_ = 0;
  std::vector<double> x_edges_;
  std::vector<double> y_edges_;
  std::optional<std::uint64_t> last_key_;
};

double intensity_at(const PatternInfo& pattern, const Point& point) {
  if (pattern.groups.empty()) return (pattern.point_count - 1.0) * pattern.density(point.x, point.y);
  const Group& group = pattern.groups[point.group];
  return (group.point_count - 1.0) * group.density(point.x, point.y);
}

/// Adds the chosen points, and returns their numbers.
std::vector<PointNumber> gather_points(const RunSet& runs, const SampledParts& parts, const Parameters& means,
                                       Patch& sample) {
  const RunReader& file = runs.files().front();
  std::vector<PointNumber> numbers;
  for (std::size_t piece = 0; piece < file.piece_count(); ++piece) {
    const std::vector<Point> points = file.points(piece);
    const std::vector<Measurement> measurements = file.measurements(piece);
    for (std::size_t row = 0; row < points.size(); ++row) {
      const Point& point = points[row];
      if (!parts.holds(point)) continue;
      const Location offset = means.offset_of(point.type);
      numbers.push_back(piece * piece_points + row);
      sample.points.push_back({point.x - offset.x, point.y - offset.y, point.type, point.group});
      sample.measurements.push_back(measurements.empty() ? Measurement() : measurements[row]);
      sample.measurements.back().z -= means.z_offset_of(point.type);
      sample.intensities.push_back(intensity_at(runs.pattern(), point));
    }
  }
  return numbers;
}

/// Most links are faint. One in so many of those stands for the rest, which leaves every sum unbiased.
void gather_links(const RunSet& runs, const std::vector<PointNumber>& numbers, Patch& sample) {
  constexpr double faint = 0.02;
  const bool is_whole = numbers.size() == runs.pattern().point_count;
  const auto place_of = [&](PointNumber number) -> std::optional<PointNumber> {
    if (is_whole) return number;
    const auto found = std::ranges::lower_bound(numbers, number);
    if (found == numbers.end() || *found != number) return {};
    return found - numbers.begin();
  };
  double owed = faint / 2;
  for_each_link(runs, [&](const LinkProbability& link) {
    if (link.probability < faint) {
      if ((owed += link.probability) < faint) return;
      owed -= faint;
    }
    const std::optional<PointNumber> a = place_of(link.a);
    const std::optional<PointNumber> b = a ? place_of(link.b) : std::nullopt;
    if (a && b) sample.links.push_back({*a, *b, std::max(link.probability, faint)});
  });
}

}  // namespace

FittedPattern read_fitted_pattern(const RunSet& runs, std::size_t most_points) {
  Parameters means = mean_parameters(runs.header(), runs.chains());
  Patch sample;
  gather_links(runs, gather_points(runs, SampledParts(runs, most_points), means, sample), sample);
  FittedPattern fit{runs.pattern(), std::move(means), runs.r_max(), std::move(sample)};
  if (!fit.means.sigma_by_type.empty() || !fit.means.offset_x.empty()) {
    fit.is_adrift = linked_types(runs);
    fit.is_adrift.flip();
  }
  return fit;
}

}  // namespace compclust

#include "analysis/rival_partitions.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <numbers>
#include <span>
#include <unordered_map>

#include "spatial/by_group.hpp"
#include "spatial/close_pairs.hpp"

namespace compclust {
namespace {

/// A point takes the place of the one that it displaces, and the log posterior falls by the cost.
struct Displacement {
  PointNumber displaced = 0;
  double cost = 0;
};

/// What each point could displace, the cheapest first. Points that are alone share one entry, since whichever
/// point is displaced last may stay alone in their stead.
using Displacements = std::unordered_map<PointNumber, std::vector<Displacement>>;
constexpr PointNumber any_lone_point = std::numeric_limits<PointNumber>::max();

/// A coordinate less its type's offset, with its variance about the cluster's centre.
struct Reading {
  double value = 0;
  double variance = 0;
};

/// The fall in log h(C) on one axis when `joining` is added to the others, but for a constant.
double axis_misfit(PointNumber joining, std::span<const PointNumber> others, auto read) {
  double weight = 0;
  double sum = 0;
  for (const PointNumber other : others) {
    const Reading reading = read(other);
    weight += 1 / reading.variance;
    sum += reading.value / reading.variance;
  }
  const Reading own = read(joining);
  const double variance = own.variance + 1 / weight;
  return (std::pow(own.value - sum / weight, 2) / variance + std::log(variance)) / 2;
}

double misfit(PointNumber joining, std::span<const PointNumber> others, const HeldPartition& held,
              const Parameters& parameters) {
  const auto measured = [&](PointNumber at) {
    return held.measurements.empty() ? Measurement() : held.measurements[at];
  };
  const auto variance = [](double sigma, double error) {
    return sigma * sigma * std::numbers::inv_pi + error * error;
  };
  double total = 0;
  for (const auto axis : {&Location::x, &Location::y}) {
    total += axis_misfit(joining, others, [&](PointNumber at) {
      const Point& point = held.points[at];
      return Reading{(location_of(point) - parameters.offset_of(point.type)).*axis,
                     variance(parameters.sigma_of(point.type), measured(at).error)};
    });
  }
  if (parameters.sigma_z.empty()) return total;
  return total + axis_misfit(joining, others, [&](PointNumber at) {
           const TypeIndex type = held.points[at].type;
           return Reading{measured(at).z - parameters.z_offset_of(type),
                          variance(parameters.sigma_z_of(type), measured(at).z_error)};
         });
}

Displacements find_displacements(const HeldPartition& held, const Parameters& parameters, double r_max) {
  // The links that a cycle undoes would have to be ten deviations long to make up for more.
  constexpr double hopeless_cost = 50;
  std::vector<std::vector<PointNumber>> clusters(held.points.size());
  for (PointNumber at = 0; at < held.points.size(); ++at) clusters[held.leads[at]].push_back(at);

  Displacements found;
  std::vector<PointNumber> others;
  const auto offer = [&](PointNumber joining, PointNumber neighbour) {
    const Point& point = held.points[joining];
    others = clusters[held.leads[neighbour]];
    const auto place =
        std::ranges::find(others, point.type, [&](PointNumber at) { return held.points[at].type; });
    if (place == others.end() || *place == joining || *place == neighbour) return;
    const PointNumber displaced = *place;
    others.erase(place);
    const auto is_in_reach = [&](PointNumber at) {
      return squared_distance(location_of(held.points[at]), location_of(point)) <= r_max * r_max;
    };
    if (others.front() != neighbour || !std::ranges::all_of(others, is_in_reach)) return;
    const double cost =
        misfit(joining, others, held, parameters) - misfit(displaced, others, held, parameters);
    if (cost > hopeless_cost) return;
    found[clusters[held.leads[joining]].size() == 1 ? any_lone_point : joining].push_back({displaced, cost});
  };
  for (const GroupPoints& group : split_by_group(held.points)) {
    ClosePairs(group.points, r_max).for_each([&](PointNumber i, PointNumber j, double /*squared_distance*/) {
      offer(group.numbers[i], group.numbers[j]);
      offer(group.numbers[j], group.numbers[i]);
    });
  }
  for (auto& [point, choices] : found) std::ranges::sort(choices, {}, &Displacement::cost);
  return found;
}

/// Bellman and Ford's search, along the paths from `start` whose running cost stays below the limit.
/// A cycle that costs less than a positive limit is such a path from at least one of its points.
bool reaches_cheap_cycle(PointNumber start, const Displacements& displacements, double limit) {
  struct Path {
    double cost = 0;
    std::size_t steps = 0;
  };
  std::unordered_map<PointNumber, Path> cheapest{{start, {}}};
  for (std::deque<PointNumber> waiting{start}; !waiting.empty(); waiting.pop_front()) {
    const PointNumber point = waiting.front();
    const Path path = cheapest[point];
    // Only a cycle that gains makes a path longer than the points seen.
    if (path.steps > cheapest.size()) return true;
    const auto closes = [&](const Displacement& step) {
      const Path longer{path.cost + step.cost, path.steps + 1};
      const auto [known, is_new] = cheapest.try_emplace(step.displaced, longer);
      if (is_new || longer.cost < known->second.cost) {
        known->second = longer;
        waiting.push_back(step.displaced);
      }
      return step.displaced == start;
    };
    if (point != any_lone_point && closes({any_lone_point, 0})) return true;
    const auto choices = displacements.find(point);
    if (choices == displacements.end()) continue;
    for (const Displacement& step : choices->second) {
      if (path.cost + step.cost >= limit) break;
      if (closes(step)) return true;
    }
  }
  return false;
}

}  // namespace

bool has_rival(const HeldPartition& held, const Parameters& parameters, double r_max, double least_odds) {
  const Displacements displacements = find_displacements(held, parameters, r_max);
  return std::ranges::any_of(displacements, [&](const auto& entry) {
    return reaches_cheap_cycle(entry.first, displacements, -std::log(least_odds));
  });
}

}  // namespace compclust

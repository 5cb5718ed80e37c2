#include "report/export/tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "report/runs/associations.hpp"
#include "report/runs/clusters.hpp"
#include "report/runs/links.hpp"
#include "report/runs/places.hpp"
#include "spatial/location.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

std::uint64_t from_one(std::size_t index) { return index + 1; }

std::vector<std::string> with_names(const RunSet& runs, std::vector<std::string> columns,
                                    const std::vector<std::string>& name_columns) {
  if (has_names(runs)) columns.insert(columns.end(), name_columns.begin(), name_columns.end());
  return columns;
}

void write_cluster_row(const ClusterProbability& cluster, const Gazetteer& places, const PatternInfo& pattern,
                       std::size_t columns, TableWriter& table) {
  std::string numbers;
  std::string types;
  std::string names;
  std::vector<Location> locations;
  for (const PointNumber member : cluster.members) {
    const Place place = places[member];
    const bool first = locations.empty();
    numbers.append(first ? "" : " ").append(std::to_string(from_one(member)));
    types.append(first ? "" : "; ").append(pattern.types[place.point.type]);
    names.append(first ? "" : "; ").append(place.name);
    locations.push_back(location_of(place.point));
  }
  const std::array<Cell, 6> cells{cluster.probability,
                                  std::uint64_t{cluster.members.size()},
                                  numbers,
                                  cluster.probability_high,
                                  types,
                                  names};
  table.row(std::span(cells).first(columns), outline_through(std::move(locations)));
}

}  // namespace

std::vector<Location> outline_through(std::vector<Location> members) {
  if (members.size() < 3) return members;
  Location centre;
  for (const Location member : members) centre = centre + member / static_cast<double>(members.size());
  std::ranges::stable_sort(members, {},
                           [centre](Location at) { return std::atan2(at.y - centre.y, at.x - centre.x); });
  members.push_back(members.front());
  return members;
}

void write_partition(const RunSet& runs, TableWriter& table) {
  std::vector<PointNumber> clusters = best_partition(
      runs.pattern().point_count, [&runs](const LinkVisitor& visit) { for_each_link(runs, visit); });
  std::vector<std::uint16_t> sizes;
  for (PointNumber point = 0; point < clusters.size(); ++point) {
    const PointNumber lead = clusters[point];
    clusters[point] = lead == point ? sizes.size() : clusters[lead];
    if (lead == point) sizes.push_back(0);
    ++sizes[clusters[point]];
  }
  const auto columns = with_names(runs, {"point", "cluster", "size", "type"}, {"name"});
  table.begin(columns);
  for_each_place(runs, [&](const Place& place) {
    const PointNumber cluster = clusters[place.number];
    const std::array<Cell, 5> cells{from_one(place.number), from_one(cluster), std::uint64_t{sizes[cluster]},
                                    runs.pattern().types[place.point.type], place.name};
    table.row(std::span(cells).first(columns.size()), std::array{location_of(place.point)});
  });
}

void write_draws(const RunSet& runs, TableWriter& table) {
  std::vector<Quantity> quantities = quantity::paper_parameters(runs.header());
  quantities.insert(quantities.end(),
                    {quantity::log_posterior(), quantity::acceptance_rate(), quantity::reference_distance()});
  for (const auto more : {quantity::scatter_parameters, quantity::set_counts})
    std::ranges::move(more(runs.header()), std::back_inserter(quantities));
  std::vector<std::string> columns = {"chain", "draw"};
  for (const Quantity& column : quantities) columns.push_back(column.name);
  table.begin(columns);
  std::vector<Cell> cells;
  for (std::size_t chain = 0; chain < runs.chains().size(); ++chain) {
    const ChainDraws& draws = runs.chains()[chain];
    for (std::size_t draw = 0; draw < draws.size(); ++draw) {
      cells = {from_one(chain), from_one(draw)};
      for (const Quantity& column : quantities) cells.emplace_back(column.value(draws, draw));
      table.row(cells, {});
    }
  }
}

void write_association(const RunSet& runs, TableWriter& table) {
  table.begin({"type_a", "type_b", "association", "relative_to_null", "low", "high", "clusters", "p_value"});
  const std::vector<std::string>& types = runs.pattern().types;
  for (const Association& pair : associations_in(runs)) {
    table.row(std::array<Cell, 8>{types[pair.a], types[pair.b], pair.association, pair.relative_to_null,
                                  pair.interval.low, pair.interval.high, pair.clusters, pair.p_value},
              {});
  }
}

void write_links(const RunSet& runs, double min_probability, TableWriter& table) {
  const PatternInfo& pattern = runs.pattern();
  const std::string distance = pattern.unit.empty() ? "distance" : "distance_" + pattern.unit;
  const auto columns =
      with_names(runs, {"a", "b", "probability", distance, "type_a", "type_b"}, {"name_a", "name_b"});
  table.begin(columns);
  std::vector<LinkProbability> batch;
  const auto flush = [&] {
    std::vector<PointNumber> ends;
    for (const LinkProbability& link : batch) ends.insert(ends.end(), {link.a, link.b});
    const Gazetteer places(runs, std::move(ends));
    for (const LinkProbability& link : batch) {
      const Place a = places[link.a];
      const Place b = places[link.b];
      const std::array<Cell, 8> cells{from_one(link.a),
                                      from_one(link.b),
                                      link.probability,
                                      std::hypot(a.point.x - b.point.x, a.point.y - b.point.y),
                                      pattern.types[a.point.type],
                                      pattern.types[b.point.type],
                                      a.name,
                                      b.name};
      table.row(std::span(cells).first(columns.size()),
                std::array{location_of(a.point), location_of(b.point)});
    }
    batch.clear();
  };
  for_each_link(runs, [&](const LinkProbability& link) {
    if (link.probability >= min_probability) batch.push_back(link);
    if (batch.size() == export_batch_rows) flush();
  });
  flush();
}

void write_clusters(const RunSet& runs, double min_probability, TableWriter& table) {
  const auto columns =
      with_names(runs, {"probability", "size", "members", "probability_high", "types"}, {"names"});
  table.begin(columns);
  std::vector<ClusterProbability> batch;
  std::vector<PointNumber> members;
  const auto flush = [&] {
    const Gazetteer places(runs, std::exchange(members, {}));
    for (const auto& cluster : batch)
      write_cluster_row(cluster, places, runs.pattern(), columns.size(), table);
    batch.clear();
  };
  for_each_cluster_by_probability(runs, min_probability, [&](const ClusterProbability& cluster) {
    batch.push_back(cluster);
    members.insert(members.end(), cluster.members.begin(), cluster.members.end());
    if (members.size() >= export_batch_rows) flush();
  });
  flush();
}

}  // namespace compclust

#include "moves/paper/assignment.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace compclust {

namespace {

using Network = lemon::SmartDigraph;
using Component = std::vector<EdgeIndex>;

/// The edges of each connected part of the graph. Solving these apart is many times faster.
std::vector<Component> connected_components(const Projection& projection) {
  boost::disjoint_sets_with_storage<> sets(projection.node_count());
  for (const Edge& edge : projection.edges()) sets.union_set(edge.red, edge.blue);
  std::vector<Component> components(projection.node_count());
  for (EdgeIndex at = 0; at < projection.edges().size(); ++at) {
    components[sets.find_set(projection.edges()[at].red)].push_back(at);
  }
  std::erase(components, Component{});
  return components;
}

/// The simplex method is exact only on integers. These are as fine as its sums along paths leave room for.
std::vector<std::int64_t> integer_gains(const Projection& projection, const Component& component,
                                        double nodes) {
  double largest = 1;
  int most_zeros = 0;
  for (const EdgeIndex at : component) {
    largest = std::max(largest, std::abs(projection.edges()[at].log_weight));
    most_zeros = std::max(most_zeros, projection.edges()[at].zeros_shed);
  }
  const double gain_per_zero = 2 * nodes * largest;  // More than any two matchings differ by otherwise.
  const double steps = 0x1p60 / (nodes * (largest + most_zeros * gain_per_zero));

  std::vector<std::int64_t> gains;
  gains.reserve(component.size());
  for (const EdgeIndex at : component) {
    const Edge& edge = projection.edges()[at];
    const double gain = edge.zeros_shed < 0 ? -largest : edge.log_weight + edge.zeros_shed * gain_per_zero;
    gains.push_back(std::llround(gain * steps) + (projection.links()[edge.red] == at ? 1 : 0));
  }
  return gains;
}

/// A unit flows out of each red node and into each blue one: along an edge, or through a hub to stay alone.
/// `vertices` are by node, and INVALID for those of this component.
void match_component(const Projection& projection, const Component& component,
                     std::vector<Network::Node>& vertices, std::vector<EdgeIndex>& links) {
  Network network;
  Network::NodeMap<int> supply(network);
  Network::ArcMap<std::int64_t> cost(network);
  const Network::Node hub = network.addNode();
  const auto vertex_of = [&](NodeIndex node) {
    Network::Node& vertex = vertices[node];
    if (vertex != lemon::INVALID) return vertex;
    vertex = network.addNode();
    const bool red = projection.colour(node) == Colour::red;
    cost.set(red ? network.addArc(vertex, hub) : network.addArc(hub, vertex), 0);
    supply[vertex] = red ? 1 : -1;
    supply[hub] -= supply[vertex];
    return vertex;
  };
  std::vector<Network::Arc> arcs;
  arcs.reserve(component.size());
  for (const EdgeIndex at : component) {
    const Network::Node red = vertex_of(projection.edges()[at].red);
    arcs.push_back(network.addArc(red, vertex_of(projection.edges()[at].blue)));
  }
  const std::vector<std::int64_t> gains = integer_gains(projection, component, network.nodeNum());
  for (std::size_t at = 0; at < arcs.size(); ++at) cost[arcs[at]] = -gains[at];

  using Simplex = lemon::NetworkSimplex<Network, int, std::int64_t>;
  Simplex simplex(network);
  if (simplex.supplyMap(supply).costMap(cost).run() != Simplex::OPTIMAL) {
    throw std::logic_error("the assignment problem has no solution, though every point may stay alone");
  }
  for (std::size_t at = 0; at < arcs.size(); ++at) {
    const Edge& edge = projection.edges()[component[at]];
    if (simplex.flow(arcs[at]) > 0) links[edge.red] = links[edge.blue] = component[at];
  }
}

}  // namespace

std::vector<EdgeIndex> best_matching(const Projection& projection) {
  std::vector<EdgeIndex> links(projection.node_count(), no_edge);
  std::vector<Network::Node> vertices(projection.node_count(), lemon::INVALID);
  for (const Component& component : connected_components(projection))
    match_component(projection, component, vertices, links);
  return links;
}

}  // namespace compclust

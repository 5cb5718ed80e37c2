#include "moves/paper/assignment.hpp"

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace compclust {

namespace {

using Network = lemon::SmartDigraph;

/// The simplex method is exact only on integers. These are as fine as its sums along paths leave room for.
std::vector<std::int64_t> integer_gains(const Projection& projection) {
  double largest = 1;
  int most_zeros = 0;
  for (const Edge& edge : projection.edges()) {
    largest = std::max(largest, std::abs(edge.log_weight));
    most_zeros = std::max(most_zeros, edge.zeros_shed);
  }
  const double nodes = projection.node_count();
  const double gain_per_zero = 2 * nodes * largest;  // More than any two matchings differ by otherwise.
  const double steps = 0x1p60 / (nodes * (largest + most_zeros * gain_per_zero));

  std::vector<std::int64_t> gains;
  gains.reserve(projection.edges().size());
  for (const Edge& edge : projection.edges()) {
    const bool linked = projection.links()[edge.red] == gains.size();
    const double gain = edge.zeros_shed < 0 ? -largest : edge.log_weight + edge.zeros_shed * gain_per_zero;
    gains.push_back(std::llround(gain * steps) + (linked ? 1 : 0));
  }
  return gains;
}

}  // namespace

// A unit flows out of each red node and into each blue one: along an edge, or through a hub to stay alone.
std::vector<EdgeIndex> best_matching(const Projection& projection) {
  std::vector<EdgeIndex> links(projection.node_count(), no_edge);
  if (projection.edges().empty()) return links;
  const auto vertex = [](NodeIndex node) { return Network::nodeFromId(static_cast<int>(node)); };

  Network network;
  Network::NodeMap<int> supply(network);
  Network::ArcMap<std::int64_t> cost(network);
  for (NodeIndex node = 0; node < projection.node_count(); ++node) network.addNode();
  const Network::Node hub = network.addNode();
  for (const std::int64_t gain : integer_gains(projection)) {
    const Edge& edge = projection.edges()[network.arcNum()];
    cost.set(network.addArc(vertex(edge.red), vertex(edge.blue)), -gain);
  }
  for (NodeIndex node = 0; node < projection.node_count(); ++node) {
    const bool red = projection.colour(node) == Colour::red;
    cost.set(red ? network.addArc(vertex(node), hub) : network.addArc(hub, vertex(node)), 0);
    supply[vertex(node)] = red ? 1 : -1;
    supply[hub] -= supply[vertex(node)];
  }

  using Simplex = lemon::NetworkSimplex<Network, int, std::int64_t>;
  Simplex simplex(network);
  if (simplex.supplyMap(supply).costMap(cost).run() != Simplex::OPTIMAL) {
    throw std::logic_error("the assignment problem has no solution, though every point may stay alone");
  }
  for (EdgeIndex at = 0; at < projection.edges().size(); ++at) {
    const Edge& edge = projection.edges()[at];
    if (simplex.flow(Network::arcFromId(static_cast<int>(at))) > 0) links[edge.red] = links[edge.blue] = at;
  }
  return links;
}

}  // namespace compclust

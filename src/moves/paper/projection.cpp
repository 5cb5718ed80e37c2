#include "moves/paper/projection.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {

void draw_colours(std::span<Colour> colours, Random& random) {
  auto left = static_cast<std::uint32_t>(colours.size());
  std::uint32_t wanted = left / 2;
  for (Colour& colour : colours) {
    colour = random.below(left--) < wanted ? Colour::red : Colour::blue;
    if (colour == Colour::red) --wanted;
  }
}

void Projection::project(const Block& block, std::span<const Colour> colours, double threshold) {
  nodes_.clear();
  members_.clear();
  edges_.clear();
  for (const SiteIndex index : block.free_sites()) {
    if (block.lead(index) != index) continue;
    add_node(block, index, colours, Colour::red);
    add_node(block, index, colours, Colour::blue);
  }
  links_.assign(nodes_.size(), no_edge);
  const double log_threshold = std::log(threshold);
  for (NodeIndex node = 0; node < node_count(); ++node) {
    if (colour(node) == Colour::red) add_edges(block, node, log_threshold);
  }
}

void Projection::lift(Block& block, std::span<const EdgeIndex> links) const {
  for (NodeIndex node = 0; node < node_count(); ++node) {
    if (links[node] == links_[node]) continue;
    if (links[node] == no_edge) {
      block.form(members(node), {});
    } else if (colour(node) == Colour::red) {
      block.form(members(node), members(edges_[links[node]].blue));
    }
  }
}

Projection::LogFactor Projection::log_factor(const Block& block, const Moments& cluster) {
  const double log_size = block.factor().log_size(cluster.size);
  const double density = block.density(cluster);
  if (log_size == ClusterFactor::forbidden || density <= 0) return {.zeros = 1};
  return {.value = density == 1 ? log_size : log_size + block.factor().power() * std::log(density)};
}

void Projection::add_node(const Block& block, SiteIndex lead, std::span<const Colour> colours,
                          Colour colour) {
  const auto first_member = static_cast<std::uint32_t>(members_.size());
  Moments moments;
  block.for_each_member(lead, [&](SiteIndex member) {
    const Site& site = block.sites()[member];
    if (colours[site.type] != colour) return;
    node_of_[member] = node_count();
    members_.push_back(member);
    moments = moments + Moments::of(site);
  });
  if (moments.size > 0) nodes_.push_back({moments, log_factor(block, moments), first_member, colour});
}

/// The paper's hyperedge weight, for two nodes that may each stand for several points.
Edge Projection::weigh(const Block& block, NodeIndex red, NodeIndex blue) const {
  const Node& a = nodes_[red];
  const Node& b = nodes_[blue];
  const LogFactor joined = log_factor(block, a.moments + b.moments);
  return {.red = red,
          .blue = blue,
          .log_weight = joined.value - a.alone.value - b.alone.value -
                        block.factor().decay() * joining_spread(a.moments, b.moments),
          .zeros_shed = a.alone.zeros + b.alone.zeros - joined.zeros};
}

void Projection::add_edges(const Block& block, NodeIndex red, double log_threshold) {
  const SiteMap& sites = block.sites();
  const SiteIndex first = members(red).front();
  for (const SiteIndex other : sites.neighbours(first)) {
    if (!block.is_free(other)) continue;
    const NodeIndex blue = node_of_[other];
    if (colour(blue) != Colour::blue || members(blue).front() != other) continue;
    if (!can_join(sites, members(red), members(blue))) continue;

    Edge edge = weigh(block, red, blue);
    if (edge.zeros_shed == 0 && edge.log_weight <= log_threshold) edge.zeros_shed = -1;
    const bool linked = block.lead(first) == block.lead(other);
    if (linked) links_[red] = links_[blue] = static_cast<EdgeIndex>(edges_.size());
    if (linked || edge.zeros_shed >= 0) edges_.push_back(edge);
  }
}

}  // namespace compclust

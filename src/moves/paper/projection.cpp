#include "moves/paper/projection.hpp"

#include <array>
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

Projection::LogFactor Projection::log_factor(const Block& block, std::span<const SiteIndex> one,
                                             std::span<const SiteIndex> other) {
  return block.with_summary([&]<class Summary>(Summary) -> LogFactor {
    const ClusterFactor& f = block.factor();
    const std::array parts{block.summary<Summary>(one), block.summary<Summary>(other)};
    const Summary cluster = parts[0] + parts[1];
    const double spread = f.joining_spread(parts[0], parts[1]);
    if (f.log_size(cluster.size) > ClusterFactor::forbidden && f.density(cluster) > 0)
      return {f.log_of(cluster, spread)};
    return {.value = -f.decay() * spread, .zeros = 1};
  });
}

void Projection::add_node(const Block& block, SiteIndex lead, std::span<const Colour> colours,
                          Colour colour) {
  const auto first_member = static_cast<std::uint32_t>(members_.size());
  block.for_each_member(lead, [&](SiteIndex member) {
    const Site& site = block.sites()[member];
    if (colours[site.type] != colour) return;
    node_of_[member] = node_count();
    members_.push_back(member);
  });
  const auto added = std::span(members_).subspan(first_member);
  if (!added.empty())
    nodes_.push_back(
        {block.summary<ClusterSummary>(added), log_factor(block, added, {}), first_member, colour});
}

/// The paper's hyperedge weight, for two nodes that may each stand for several points.
Edge Projection::weigh(const Block& block, NodeIndex red, NodeIndex blue) const {
  const Node& a = nodes_[red];
  const Node& b = nodes_[blue];
  const LogFactor joined = log_factor(block, members(red), members(blue));
  return {.red = red,
          .blue = blue,
          .log_weight = joined.value - a.alone.value - b.alone.value,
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

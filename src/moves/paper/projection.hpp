#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "moves/block.hpp"

namespace compclust {

/// A point of a two-colour problem: the members of one cluster that have one colour.
using NodeIndex = std::uint32_t;
using EdgeIndex = std::uint32_t;
inline constexpr EdgeIndex no_edge = std::numeric_limits<EdgeIndex>::max();

/// A red and a blue node that may share a cluster. The paper's weight w is the posterior with the two
/// joined over the posterior with them apart.
struct Edge {
  NodeIndex red = 0;
  NodeIndex blue = 0;
  double log_weight = 0;  ///< Without the factors that are zero.
  int zeros_shed = 0;     ///< How many fewer clusters of probability zero there are with the two joined.

  [[nodiscard]] NodeIndex other_end(NodeIndex node) const { return red ^ blue ^ node; }
};

enum class Colour : std::uint8_t { red, blue };

/// By type: a uniform choice of half the types, rounded down, is red.
void draw_colours(std::span<Colour> colours, Random& random);

/// A block's free clusters seen in two colours, as a matching in a sparse bipartite graph
/// (Zanella 2015, section 4.2). With two types the nodes are the points themselves.
class Projection {
 public:
  explicit Projection(const Block& block) : node_of_(block.span()) {}

  /// Weights up to `threshold` count as zero. An edge of weight zero is left out unless it is a link now.
  void project(const Block& block, std::span<const Colour> colours, double threshold);
  /// Forms the clusters of another matching. The block's delta is left to the caller.
  void lift(Block& block, std::span<const EdgeIndex> links) const;

  [[nodiscard]] NodeIndex node_count() const { return static_cast<NodeIndex>(nodes_.size()); }
  [[nodiscard]] Colour colour(NodeIndex node) const { return nodes_[node].colour; }
  /// For the paper's kernels, which take only its model.
  [[nodiscard]] const ClusterSummary& summary(NodeIndex node) const { return nodes_[node].summary; }
  [[nodiscard]] std::span<const SiteIndex> members(NodeIndex node) const {
    return std::span(members_).subspan(nodes_[node].first_member, nodes_[node].summary.size);
  }
  /// Those of one red node are consecutive, and roughly the nearest first.
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  /// The matching that was projected: each node's edge, or no_edge.
  [[nodiscard]] std::span<const EdgeIndex> links() const { return links_; }

 private:
  /// log f(C) but for each node's own spread. Factors that are zero are counted apart, so that they cancel
  /// exactly.
  struct LogFactor {
    double value = 0;
    int zeros = 0;
  };

  struct Node {
    ClusterSummary summary;
    LogFactor alone;
    std::uint32_t first_member;
    Colour colour;
  };

  /// Of the two together, if there are two.
  static LogFactor log_factor(const Block& block, std::span<const SiteIndex> one,
                              std::span<const SiteIndex> other);
  void add_node(const Block& block, SiteIndex lead, std::span<const Colour> colours, Colour colour);
  void add_edges(const Block& block, NodeIndex red, double log_threshold);
  [[nodiscard]] Edge weigh(const Block& block, NodeIndex red, NodeIndex blue) const;

  SiteRing<NodeIndex> node_of_;
  std::vector<Node> nodes_;
  std::vector<SiteIndex> members_;
  std::vector<Edge> edges_;
  std::vector<EdgeIndex> links_;
};

}  // namespace compclust

#include "moves/paper/matching.hpp"

#include <algorithm>
#include <numeric>

namespace compclust {

void Matching::reset(const Projection& projection) {
  projection_ = &projection;
  links_.assign(projection.links().begin(), projection.links().end());
  first_incident_.assign(projection.node_count() + 1, 0);
  for (const Edge& edge : edges()) {
    ++first_incident_[edge.red];
    ++first_incident_[edge.blue];
  }
  std::partial_sum(first_incident_.begin(), first_incident_.end(), first_incident_.begin());
  incident_.resize(2 * edges().size());
  for (auto at = static_cast<EdgeIndex>(edges().size()); at-- > 0;) {
    incident_[--first_incident_[edges()[at].red]] = at;
    incident_[--first_incident_[edges()[at].blue]] = at;
  }
}

std::optional<MatchingMove> Matching::move_by(EdgeIndex edge) const {
  const EdgeIndex at_red = links_[edges()[edge].red];
  const EdgeIndex at_blue = links_[edges()[edge].blue];
  if (at_red == edge) return MatchingMove{.removed = {edge, no_edge}};
  if (at_red == no_edge || at_blue == no_edge) {
    return MatchingMove{.added = {edge, no_edge}, .removed = {std::min(at_red, at_blue), no_edge}};
  }
  for (const EdgeIndex second : edges_at(edges()[at_blue].red)) {
    if (edges()[second].blue == edges()[at_red].blue) return MatchingMove{{edge, second}, {at_red, at_blue}};
  }
  return std::nullopt;
}

double Matching::log_odds(const MatchingMove& move) const {
  double log_weight = 0;
  int zeros_shed = 0;
  for (const EdgeIndex edge : used(move.added)) {
    log_weight += edges()[edge].log_weight;
    zeros_shed += edges()[edge].zeros_shed;
  }
  for (const EdgeIndex edge : used(move.removed)) {
    log_weight -= edges()[edge].log_weight;
    zeros_shed -= edges()[edge].zeros_shed;
  }
  return log_weight - zeros_shed * ClusterFactor::forbidden;
}

Change Matching::change_by(EdgeIndex edge, const Block& block) const {
  const auto partner = [&](NodeIndex node) {
    return links_[node] == no_edge ? ClusterSummary{}
                                   : projection_->summary(edges()[links_[node]].other_end(node));
  };
  const NodeIndex red = edges()[edge].red;
  const NodeIndex blue = edges()[edge].blue;
  if (contains(edge))
    return block.factor().exchange(projection_->summary(red), projection_->summary(blue), ClusterSummary{},
                                   ClusterSummary{});
  return block.factor().exchange(projection_->summary(red), partner(red), partner(blue),
                                 projection_->summary(blue));
}

void Matching::apply(const MatchingMove& move) {
  for (const EdgeIndex edge : used(move.removed))
    links_[edges()[edge].red] = links_[edges()[edge].blue] = no_edge;
  for (const EdgeIndex edge : used(move.added)) links_[edges()[edge].red] = links_[edges()[edge].blue] = edge;
}

}  // namespace compclust

#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "moves/paper/projection.hpp"

namespace compclust {

/// An addition, a deletion, a switch or a double switch. Unused places hold no_edge, and come last.
struct MatchingMove {
  using Edges = std::array<EdgeIndex, 2>;

  Edges added{no_edge, no_edge};
  Edges removed{no_edge, no_edge};

  [[nodiscard]] MatchingMove reversed() const { return {removed, added}; }
  /// The edges whose choice proposes this move. A double switch has two.
  [[nodiscard]] const Edges& triggers() const { return added[0] == no_edge ? removed : added; }
};

/// The part of `edges` that is in use.
inline std::span<const EdgeIndex> used(const MatchingMove::Edges& edges) {
  return std::span(edges).first((edges[0] == no_edge ? 0 : 1) + (edges[1] == no_edge ? 0 : 1));
}

/// The state of a chain on a projection's matchings.
class Matching {
 public:
  /// Starts at the links of the projection, which must stay as it is while this is in use.
  void reset(const Projection& projection);

  [[nodiscard]] std::span<const Edge> edges() const { return projection_->edges(); }
  [[nodiscard]] std::span<const EdgeIndex> edges_at(NodeIndex node) const {
    return std::span(incident_).subspan(first_incident_[node],
                                        first_incident_[node + 1] - first_incident_[node]);
  }
  /// Each node's edge, or no_edge.
  [[nodiscard]] std::span<const EdgeIndex> links() const { return links_; }
  [[nodiscard]] bool contains(EdgeIndex edge) const { return links_[edges()[edge].red] == edge; }

  /// The paper's ρ ∘ (i, j). Nothing for a double switch whose second edge does not exist.
  [[nodiscard]] std::optional<MatchingMove> move_by(EdgeIndex edge) const;
  /// The logarithm of the posterior after the move over that before it.
  [[nodiscard]] double log_odds(const MatchingMove& move) const;
  /// What the move by `edge` does to the block's statistics.
  [[nodiscard]] Change change_by(EdgeIndex edge, const Block& block) const;
  void apply(const MatchingMove& move);

 private:
  const Projection* projection_ = nullptr;
  std::vector<EdgeIndex> links_;
  std::vector<std::uint32_t> first_incident_;
  std::vector<EdgeIndex> incident_;
};

}  // namespace compclust

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "spatial/segment_tree.hpp"

namespace compclust {

/// The points at a distance from one edge on one side, or from one vertex between its edges' normals. A rim
/// runs with its edge or vertex on the left. What is within that distance of other edges gets hidden.
class Rim {
 public:
  explicit Rim(double radius) : radius_(radius) {}

  /// On the right of the edge.
  void set_beside(const Segment& edge);
  /// On the outer side of the turn from one edge to the next.
  void set_around(const Segment& before, const Segment& after);

  /// Hides what is within the radius of any other segment. Of rims that coincide, the lowest number stays.
  void hide_by(const SegmentTree& others);

  /// Each part that is left, as a line whose chords turn by at most `step` radians.
  [[nodiscard]] std::vector<Ring> visible_lines(double step) const;

 private:
  using Span = std::pair<double, double>;

  /// In radii, along `outward_` and along the rim. On an arc, t is the tangent of half the angle.
  [[nodiscard]] Location local_at(double t) const;
  [[nodiscard]] Location world_at(double t) const;
  [[nodiscard]] Location to_local(Location at) const;
  void set_visible(double low, double high);
  void bound_visible();
  [[nodiscard]] bool may_be_hidden_by(const Box& box) const;
  void hide_by(const Segment& other);
  void add_cuts(Location a, Location b);
  template <class IsHidden>
  void hide_where(const IsHidden& is_hidden);

  double radius_;
  bool is_arc_ = false;
  Location origin_;
  Location outward_;
  std::uint32_t number_ = 0;   ///< Of its edge, or of the one that starts at its vertex.
  std::uint32_t before_ = 0;   ///< The other edge at its vertex.
  std::vector<Span> visible_;  ///< Ranges of t, in order.
  std::vector<Span> kept_;
  std::vector<double> cuts_;
  /// A chord of all that is visible, its middle and normal, and how near a segment must come to it to hide
  /// any.
  Location start_;
  Location end_;
  Location middle_;
  Location normal_;
  double reach_ = 0;
  std::vector<Segment> recent_;  ///< Those that hid the last rims, and are likely to hide the next.
};

}  // namespace compclust

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "parallel/domain.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// Chooses the truncation radius and the cells from the pattern and the settings alone.
class GeometryPlanner {
 public:
  /// Collective. The ranks' slices make up the pattern.
  GeometryPlanner(const Communicator& world, const PointSlice& slice, const PatternInfo& pattern);

  /// An automatic radius makes room for offsets of this length, even beyond its budget of neighbours.
  void set_offset_span(double span) { offset_span_ = span; }
  /// Cells for this share of the points, no narrower than `radius` or than the widest group.
  [[nodiscard]] CellGrid cells(double radius, double share, double points_per_cell) const;

  /// The radius within which a point has about this many points of other types, on average.
  [[nodiscard]] double radius_with(double neighbours) const;
  /// The reverse.
  [[nodiscard]] double neighbours_within(double radius) const;

  /// The radius that a run starts with.
  [[nodiscard]] double first_radius(const RunSettings& settings, const Priors& priors) const;
  /// The automatic radius when usual_reach() is seldom above `high_reach`.
  [[nodiscard]] double radius_for(double high_reach, const RunSettings& settings) const;

  /// For the run's present radius.
  [[nodiscard]] Geometry geometry(const RunHeader& run) const;

 private:
  [[nodiscard]] double neighbours_within(double radius, double most) const;

  std::uint64_t points_;
  std::vector<Extent> extents_;  ///< By group.
  double diameter_ = 0;          ///< A little more than any distance within a group.
  double offset_span_ = 0;
  double usual_error_ = 0;  ///< One that few points exceed.
  double largest_error_ = 0;
  std::vector<Site> sample_;  ///< The same on every rank.
};

Workload workload_of(const RunHeader& run);

/// How close the points that may share a cluster come, in the plane or along z. Errors keep them apart.
struct Closeness {
  double closest_pair = 0;  ///< At most the radius.
  double resolution = 0;  ///< The least step on an axis from a point to its nearest few; 0 if there is none.
};

/// Collective over the subteam.
Closeness measure_closeness(const Domain& domain, bool along_z);

}  // namespace compclust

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
  GeometryPlanner(const Communicator& world, const PointSlice& slice, std::uint64_t points);

  /// The radius within which a point has about this many points of other types, on average.
  [[nodiscard]] double radius_with(double neighbours) const;
  /// The reverse.
  [[nodiscard]] double neighbours_within(double radius) const;

  /// The radius that a run starts with.
  [[nodiscard]] double first_radius(const RunSettings& settings, const Priors& priors) const;
  /// The automatic radius when σ is seldom above `high_sigma`.
  [[nodiscard]] double radius_for(double high_sigma, const RunSettings& settings) const;

  /// For the run's present radius.
  [[nodiscard]] Geometry geometry(const RunHeader& run) const;

 private:
  [[nodiscard]] double diameter() const;
  [[nodiscard]] double neighbours_within(double radius, double most) const;

  std::uint64_t points_;
  Box bounds_;
  std::vector<Site> sample_;  ///< The same on every rank.
};

Workload workload_of(const RunHeader& run);

/// How close the points that may share a cluster come.
struct Closeness {
  double closest_pair = 0;  ///< At most the radius.
  double resolution = 0;    ///< The least step in x or y from a point to its nearest few; 0 if there is none.
};

/// Collective over the subteam.
Closeness measure_closeness(const Domain& domain);

}  // namespace compclust

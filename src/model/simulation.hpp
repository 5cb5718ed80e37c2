#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "model/location_sampler.hpp"
#include "spatial/density.hpp"
#include "spatial/measured_parts.hpp"

namespace compclust {

/// From the first to the second.
using SimulatedRange = std::pair<double, double>;

struct SimulationOptions {
  Window window{};
  Density density{};  ///< g, up to a factor; uniform by default.
  double sigma = 1;
  double lambda = 1;        ///< The mean number of clusters.
  std::vector<double> p{};  ///< By size minus one; there are as many types as sizes.
  std::uint64_t seed = 1;
  /// The model lets a cluster's members stray beyond the window; a survey would not see those.
  bool keep_outside = false;

  // The flexible model. What is left empty is as in the paper's.
  std::vector<std::string> types{};  ///< By default "t1", "t2" and so on.
  /// By TypeSet, from the empty set: weights among the sets of each size. They need not sum to 1.
  std::vector<double> marks{};
  std::vector<double> sigma_by_type{};  ///< In place of sigma.
  std::vector<double> offset_x{};       ///< By type.
  std::vector<double> offset_y{};
  std::optional<SimulatedRange> errors{};   ///< Each point's own is uniform on this.
  std::optional<SimulatedRange> z_range{};  ///< Gives a third axis, along which g is uniform.
  std::vector<double> sigma_z{};            ///< One value, or one for each type; by default as in the plane.
  std::vector<double> offset_z{};
  std::optional<SimulatedRange> z_errors{};
  GroupIndex groups = 0;  ///< They share the window and g, and each cluster falls in any with equal chance.
};

struct SimulatedPattern {
  std::vector<Point> points;
  std::vector<std::uint32_t> clusters;      ///< Each point's true cluster, from 1. Members are adjacent.
  std::vector<Measurement> measurements{};  ///< One for each point, or none.
};

/// The generative model: Poisson(λ) clusters, each with a centroid from g, a size from p, a set of types from
/// the marks and Gaussian scatter. A pattern is a row of batches that can be made apart and in any order.
class Simulator {
 public:
  /// Throws InputError for parameters that make no sense, or for more points than a pattern can hold.
  explicit Simulator(SimulationOptions options);

  [[nodiscard]] const std::vector<std::string>& types() const { return options_.types; }
  /// "g1", "g2" and so on.
  [[nodiscard]] std::vector<std::string> groups() const;
  [[nodiscard]] MeasuredParts measured() const {
    return {options_.z_range.has_value(), options_.errors.has_value(), options_.z_errors.has_value()};
  }
  [[nodiscard]] std::uint32_t cluster_count() const { return clusters_before_.back(); }
  [[nodiscard]] std::size_t batch_count() const { return clusters_before_.size() - 1; }
  /// Some 16,000 points at most, on average.
  void append_batch(std::size_t batch, SimulatedPattern& pattern) const;
  /// What was drawn, as fit() takes it.
  [[nodiscard]] Pattern pattern_of(const SimulatedPattern& drawn) const;

 private:
  struct Member {
    Point point;
    Measurement measurement;
  };

  /// Brings a cluster's types to the front of the deck, which has a member of each.
  [[nodiscard]] std::span<Member> deal(std::vector<Member>& deck, Random& random) const;
  void scatter(Location centroid, std::span<Member> members, Random& random) const;
  void scatter_in_z(std::span<Member> members, Random& random) const;
  [[nodiscard]] bool is_seen(const Member& member) const;

  SimulationOptions options_;
  LocationSampler centroids_;
  std::vector<double> cumulative_p_;
  std::vector<std::vector<double>> cumulative_marks_;  ///< By size minus one, over all sets.
  std::vector<std::uint32_t> clusters_before_;         ///< By batch, and then the total.
};

/// The whole pattern, in memory.
[[nodiscard]] SimulatedPattern simulate_pattern(const SimulationOptions& options);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "model/location_sampler.hpp"
#include "spatial/density.hpp"

namespace compclust {

struct SimulationOptions {
  Window window{};
  Density density{};  ///< g, up to a factor; uniform by default.
  double sigma = 1;
  double lambda = 1;        ///< The mean number of clusters.
  std::vector<double> p{};  ///< By size minus one; there are as many types as sizes.
  std::uint64_t seed = 1;
  /// The model lets a cluster's members stray beyond the window; a survey would not see those.
  bool keep_outside = false;
};

struct SimulatedPattern {
  std::vector<Point> points;
  std::vector<std::uint32_t> clusters;  ///< Each point's true cluster, from 1. Members are adjacent.
};

/// The generative model: Poisson(λ) clusters, each with a centroid from g, a size from p, a uniform set of
/// types and Gaussian scatter. A pattern is a row of batches that can be made apart and in any order.
class Simulator {
 public:
  /// Throws InputError for parameters that make no sense, or for more points than a pattern can hold.
  explicit Simulator(SimulationOptions options);

  /// "t1", "t2" and so on.
  [[nodiscard]] const std::vector<std::string>& types() const { return types_; }
  [[nodiscard]] std::uint32_t cluster_count() const { return clusters_before_.back(); }
  [[nodiscard]] std::size_t batch_count() const { return clusters_before_.size() - 1; }
  /// Some 16,000 points at most, on average.
  void append_batch(std::size_t batch, SimulatedPattern& pattern) const;

 private:
  void scatter(Location centroid, std::span<Point> members, Random& random) const;

  SimulationOptions options_;
  LocationSampler centroids_;
  std::vector<std::string> types_;
  std::vector<double> cumulative_p_;
  std::vector<std::uint32_t> clusters_before_;  ///< By batch, and then the total.
};

/// The whole pattern, in memory.
[[nodiscard]] SimulatedPattern simulate_pattern(const SimulationOptions& options);

}  // namespace compclust

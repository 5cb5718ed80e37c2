#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "model/cluster_factor.hpp"
#include "model/random.hpp"
#include "model/scatter.hpp"
#include "moves/sparse/sparse_partition.hpp"

namespace compclust {

/// A cluster that might be born, with its level. No members stand for a pick that made none.
struct Birth {
  std::span<const Member> members;
  std::uint32_t level = 0;
};

/// Gives births that are independent of each other and of the partition. The anchor is any point, and each
/// other member any of its nearest 2^level neighbours; a pick beyond the last neighbour makes no cluster.
using BirthSource = std::function<Birth(std::size_t size, std::uint32_t level)>;

/// Births pick among the nearest points, so they often miss where types are shifted or differ in spread. This
/// is the area that they search over that which the tightest pair of types needs; 1 under the paper's model.
double misfit_of_births(const Parameters& parameters);

/// A sampler of the whole posterior whose cost follows the number of clusters and not that of the points.
///
/// Without clear clustering, p and σ are known far better given the partition than given the data. They then
/// walk in small steps, and need hundreds of turnovers of the clusters to cross their posterior. Here a round
/// lets small clusters be born from singletons and die into them, and redraws the parameters.
class BirthsAndDeaths {
 public:
  static constexpr std::size_t largest_birth = 4;

  struct Limits {
    std::size_t most_merges;  ///< No birth goes beyond them.
    std::uint32_t levels;     ///< The last one holds every neighbour of every point.
    double neighbours_in_unit_circle;
    double radius;
  };

  BirthsAndDeaths(const Model& model, const Limits& limits);

  /// To be filled by add().
  [[nodiscard]] const SparsePartition& partition() const { return partition_; }
  void clear() { partition_.clear(); }
  void add(std::span<const Member> cluster, std::uint32_t level);

  struct Tries {
    std::int64_t proposed = 0;
    std::int64_t accepted = 0;
  };
  /// Of the statistics it sets the counts and the spread, and changes log_density.
  Tries run(std::uint32_t rounds, const BirthSource& source, Random& random, Parameters& parameters,
            Statistics& statistics);

 private:
  template <class Summary>
  void turn_over(std::size_t size, const BirthSource& source, Random& random, const Parameters& parameters);
  template <class Summary>
  bool try_birth(std::size_t size, const BirthSource& source, Random& random);
  template <class Summary>
  bool try_death(std::size_t size, Random& random);
  template <class Summary>
  [[nodiscard]] double spread_of(std::span<const Member> cluster) const;
  template <class Summary>
  [[nodiscard]] double density_ratio_of(std::span<const Member> cluster) const;
  [[nodiscard]] bool may_be_born(std::span<const Member> cluster) const;

  void choose_levels();
  void count(Statistics& statistics) const;
  [[nodiscard]] double log_density() const;
  void draw_flexible_parameters(Random& random, Parameters& parameters, Statistics& statistics);

  const Model* model_;
  Limits limits_;
  ClusterFactor factor_;
  SparsePartition partition_;
  std::vector<Scatter> scatters_;
  std::vector<Scatter::Member> placed_;

  Tries tries_;
  std::vector<double> level_chances_;
  /// By level, a cluster's odds over the chance of its birth, but for its spread and g; for one size.
  std::vector<double> odds_;
  std::array<bool, largest_birth + 1> is_growing_{};
};

}  // namespace compclust

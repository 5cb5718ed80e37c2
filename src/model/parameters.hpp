#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "compclust/spatial/window.hpp"

namespace compclust {

/// A vector is empty where the model lacks that parameter.
struct Parameters {
  double sigma = 1;  ///< Where each type has its own, their root mean square; likewise sigma_z.
  double lambda = 1;
  std::vector<double> log_p;  ///< By size minus one. Logarithms, since Dirichlet(1/k) draws underflow.
  std::vector<double> sigma_by_type{};
  std::vector<double> sigma_z{};  ///< One value.
  std::vector<double> sigma_z_by_type{};
  std::vector<double> offset_x{};  ///< By type.
  std::vector<double> offset_y{};
  std::vector<double> offset_z{};
  std::vector<double> log_marks{};  ///< By TypeSet: its share among the clusters of its size.

  [[nodiscard]] double sigma_of(std::size_t type) const {
    return sigma_by_type.empty() ? sigma : sigma_by_type[type];
  }
  [[nodiscard]] double sigma_z_of(std::size_t type) const {
    return sigma_z_by_type.empty() ? sigma_z.front() : sigma_z_by_type[type];
  }
  [[nodiscard]] Location offset_of(std::size_t type) const {
    return offset_x.empty() ? Location{} : Location{offset_x[type], offset_y[type]};
  }
  [[nodiscard]] double z_offset_of(std::size_t type) const { return offset_z.empty() ? 0 : offset_z[type]; }
};

/// What a parameter has one value for. An offset is by type too, but the first type's is always 0.
enum class Shape { scalar, by_size, by_type, offset, by_set };

struct Variable {
  const char* name;  ///< In the run file.
  Shape shape = Shape::scalar;
  bool is_logarithm = false;  ///< It is held as its logarithm, and reported as itself.
  const char* label = name;   ///< In results, before the brackets.

  /// The shares of the sets are too many to keep, and the sets' counts tell as much.
  [[nodiscard]] bool is_kept() const { return shape != Shape::by_set; }
};

/// The one list of the parameters, from which messages, checkpoints, the run file and all results follow.
/// Calls visit(variable, its values as a span) for each that the model has.
void for_each_parameter(auto& parameters, auto visit) {
  const auto vector = [&](Variable variable, auto& values) {
    if (!values.empty()) visit(variable, std::span(values));
  };
  visit(Variable{"sigma"}, std::span(&parameters.sigma, 1));
  visit(Variable{"lambda"}, std::span(&parameters.lambda, 1));
  vector({"p", Shape::by_size, true}, parameters.log_p);
  vector({"sigma_by_type", Shape::by_type, false, "sigma"}, parameters.sigma_by_type);
  vector({"sigma_z"}, parameters.sigma_z);
  vector({"sigma_z_by_type", Shape::by_type, false, "sigma_z"}, parameters.sigma_z_by_type);
  vector({"offset_x", Shape::offset}, parameters.offset_x);
  vector({"offset_y", Shape::offset}, parameters.offset_y);
  vector({"offset_z", Shape::offset}, parameters.offset_z);
  vector({"marks", Shape::by_set, true}, parameters.log_marks);
}

/// All that the parameters need to know of a partition.
struct Statistics {
  std::vector<std::int64_t> counts;  ///< N_s, by size minus one.
  double spread = 0;                 ///< S, the sum of the clusters' δ².
  double log_density = 0;            ///< The sum of log(g / mean of g) at their centroids.
  // The flexible model has these in place of S. They are counted afresh after every sweep.
  std::vector<std::int64_t> set_counts{};  ///< N_S by TypeSet, under learnt marks.
  double log_scatter = 0;                  ///< The sum of log h(C) over the clusters and axes.

  [[nodiscard]] std::int64_t clusters() const {
    return std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
  }

  /// m = n - N.
  [[nodiscard]] std::int64_t merges() const {
    std::int64_t total = 0;
    for (std::size_t at = 0; at < counts.size(); ++at) total += static_cast<std::int64_t>(at) * counts[at];
    return total;
  }
};

}  // namespace compclust

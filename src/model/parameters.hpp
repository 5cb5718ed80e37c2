#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace compclust {

struct Parameters {
  double sigma = 1;
  double lambda = 1;
  std::vector<double> log_p;  ///< By size minus one. Logarithms, since Dirichlet(1/k) draws underflow.
};

/// What a parameter has one value for.
enum class Shape { scalar, by_size };

struct Variable {
  const char* name;  ///< In the run file and in results.
  Shape shape = Shape::scalar;
  bool is_logarithm = false;  ///< It is held as its logarithm, and reported as itself.
};

/// The one list of the parameters, from which messages, checkpoints, the run file and all results follow.
/// Calls visit(variable, its values as a span).
void for_each_parameter(auto& parameters, auto visit) {
  visit(Variable{"sigma"}, std::span(&parameters.sigma, 1));
  visit(Variable{"lambda"}, std::span(&parameters.lambda, 1));
  visit(Variable{"p", Shape::by_size, true}, std::span(parameters.log_p));
}

/// All that the parameters need to know of a partition.
struct Statistics {
  std::vector<std::int64_t> counts;  ///< N_s, by size minus one.
  double spread = 0;                 ///< S, the sum of the clusters' δ².
  double log_density = 0;            ///< The sum of log(g / mean of g) at their centroids.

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

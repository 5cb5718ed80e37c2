#pragma once

#include <functional>
#include <span>
#include <vector>

#include "analysis/kcross/type_intensities.hpp"

namespace compclust {

/// Repulsion within a type: each pair within `radius` multiplies a pattern's density by `gamma`.
struct Strauss {
  double radius = 0;
  double gamma = 1;  ///< 0 is a hard core, 1 no repulsion.
};

/// Turns independent points, the ith a draw of propose(i), into a Strauss process, by Metropolis-Hastings.
void repel(std::span<Point> points, const Strauss& strauss, const Box& bounds,
           const std::function<Point(std::size_t)>& propose, Random& random);

/// Of the given radii and gammas, finds the two that maximise Besag's pseudolikelihood over all types and
/// groups together, given their counts and intensities.
class StraussFit {
 public:
  /// The spans must outlive this. Each integral is taken from at least `least_probes` draws.
  StraussFit(std::span<const double> radii, std::span<const double> gammas, std::size_t least_probes)
      : radii_(radii), gammas_(gammas), least_probes_(least_probes), scores_(radii.size() * gammas.size()) {}

  /// One type's points in one group; at least one.
  void add(std::span<const Point> points, const TypeIntensities& intensities, Random& random);
  [[nodiscard]] Strauss best() const;

 private:
  std::span<const double> radii_;
  std::span<const double> gammas_;
  std::size_t least_probes_;
  std::vector<double> scores_;
};

}  // namespace compclust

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

/// Of the given radii and gammas, the two that maximise Besag's pseudolikelihood over all types together,
/// given their counts and intensities.
[[nodiscard]] Strauss fit_strauss(const PointsByType& observed, const TypeIntensities& intensities,
                                  std::span<const double> radii, std::span<const double> gammas,
                                  Random& random);

}  // namespace compclust

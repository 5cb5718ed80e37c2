#pragma once

#include <vector>

#include "model/simulation.hpp"
#include "support/fixed_posterior.hpp"

namespace compclust::support {

/// A pattern from the model of the paper's Table 3 (σ = 0.3, p = (½, ½), half a cluster per unit area) on a
/// square, with that model.
inline Scene paper_setting(double side, std::uint64_t seed) {
  Scene scene{.window = {0, 0, side, side},
              .model = {.sigma = 0.3, .lambda = side * side / 2, .p = {0.5, 0.5}}};
  scene.points = simulate_pattern({.window = Window(scene.window),
                                   .sigma = *scene.model.sigma,
                                   .lambda = *scene.model.lambda,
                                   .p = scene.model.p,
                                   .seed = seed})
                     .points;
  return scene;
}

/// The links that only one of two matchings has. In each, a linked point's label is the lower of the pair.
inline double differing_links(const std::vector<PointNumber>& one, const std::vector<PointNumber>& other) {
  int count = 0;
  for (PointNumber point = 0; point < one.size(); ++point) {
    if (one[point] != other[point]) count += (one[point] != point ? 1 : 0) + (other[point] != point ? 1 : 0);
  }
  return count;
}

}  // namespace compclust::support

#pragma once

#include <string>
#include <string_view>

#include "support/enumerator.hpp"
#include "support/fixed_posterior.hpp"

namespace compclust::support {

/// Uniform points, one for each letter: "a" is the first type.
inline Scene scatter(std::string_view types, const Box& window, ModelOptions model, std::uint64_t seed = 1) {
  Scene scene{.window = window, .model = std::move(model)};
  Random random({.seed = seed});
  for (const char type : types) {
    const double x = window.x0 + random.uniform() * window.width();
    const double y = window.y0 + random.uniform() * window.height();
    scene.points.push_back({x, y, static_cast<TypeIndex>(type - 'a')});
  }
  return scene;
}

inline std::string repeated(std::string_view types, int times) {
  std::string all;
  for (int time = 0; time < times; ++time) all += types;
  return all;
}

/// With a g that rises and falls twentyfold within a cluster's width, so that its value at centroids matters.
inline Scene on_hills(Scene scene) {
  constexpr double pixel = 0.25;
  const Box& window = scene.window;
  Raster& g = scene.density;
  g = {{window.x0, window.y0},
       pixel,
       static_cast<int>(window.width() / pixel),
       static_cast<int>(window.height() / pixel),
       {}};
  for (int row = 0; row < g.rows; ++row) {
    for (int column = 0; column < g.columns; ++column) {
      g.values.push_back(std::exp(std::sin(column) + std::cos(0.7 * row) / 2) /
                         (window.width() * window.height()));
    }
  }
  return scene;
}

inline Scene tempered(Scene scene, double power) {
  scene.power = power;
  return scene;
}

inline exact::Enumerator enumerator_of(const Scene& scene) {
  const ModelOptions& model = scene.model;
  const Density g{1 / (scene.window.width() * scene.window.height()), scene.density};
  return {scene.points,
          {.sigma = *model.sigma,
           .lambda = model.lambda.value_or(1),
           .p = model.p,
           .g = g,
           .r_max = model.r_max.value_or(std::numeric_limits<double>::infinity()),
           .empirical_marks = model.marks == Marks::empirical,
           .dirichlet_multinomial = model.partition_prior == PartitionPrior::dirichlet_multinomial,
           .power = scene.power}};
}

}  // namespace compclust::support

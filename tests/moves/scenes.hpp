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

// Each of these switches on one term of the flexible model, strongly enough to matter.

inline Scene with_marks(Scene scene) {
  Random random({.seed = 2});
  scene.model.marks = Marks::learnt;
  scene.parameters.log_marks.resize(std::size_t{1} << scene.model.p.size());
  for (double& log_mark : scene.parameters.log_marks) log_mark = 2.5 * random.uniform();
  normalise_within_sizes(scene.parameters.log_marks);
  return scene;
}

inline Scene with_spreads(Scene scene) {
  scene.model.spread = Spread::by_type;
  for (std::size_t type = 0; type < scene.model.p.size(); ++type)
    scene.parameters.sigma_by_type.push_back(*scene.model.sigma * std::array{0.02, 1.0, 1.6}[type % 3]);
  return scene;
}

inline Scene with_offsets(Scene scene) {
  scene.model.offsets = Offsets::learnt;
  for (std::size_t type = 0; type < scene.model.p.size(); ++type) {
    scene.parameters.offset_x.push_back(0.6 * *scene.model.sigma * std::sin(2 * type));
    scene.parameters.offset_y.push_back(0.3 * *scene.model.sigma * std::sin(5 * type));
  }
  return scene;
}

inline Scene with_errors(Scene scene) {
  Random random({.seed = 3});
  scene.measurements.resize(scene.points.size());
  for (Measurement& each : scene.measurements)
    each.error = *scene.model.sigma * std::pow(random.uniform(), 2);
  return scene;
}

/// It takes up the spreads, offsets and errors that the scene already has.
inline Scene with_z(Scene scene) {
  Random random({.seed = 4});
  scene.z_density = {0, 2, {0.1, 0.9, 0.1}};
  scene.measurements.resize(scene.points.size());
  for (Measurement& each : scene.measurements) each = {2 * random.uniform(), each.error, 2 * each.error};
  Parameters& parameters = scene.parameters;
  parameters.sigma_z = {0.9};
  for (std::size_t type = 0; type < parameters.sigma_by_type.size(); ++type)
    parameters.sigma_z_by_type.push_back(type % 2 == 0 ? 1.2 : 0.5);
  parameters.offset_z = parameters.offset_x;
  return scene;
}

/// The last `second` points make a group of their own in the same window, with a uniform density.
inline Scene in_two_groups(Scene scene, PointNumber second) {
  const Window window(scene.window);
  const auto first = static_cast<PointNumber>(scene.points.size() - second);
  for (Point& point : std::span(scene.points).last(second)) point.group = 1;
  scene.groups = {{"one", first, window, {1 / window.area(), scene.density}},
                  {"two", second, window, {1 / window.area(), {}}}};
  return scene;
}

inline std::optional<exact::Flexible> flexible_terms_of(const Scene& scene) {
  const FixedPosterior posterior(scene);
  if (!posterior.model.is_flexible()) return {};
  const Parameters& parameters = posterior.parameters;
  exact::Flexible terms;
  terms.axes = scene.z_density ? 3 : 2;
  for (std::size_t type = 0; type < scene.model.p.size(); ++type) {
    const double sigma = parameters.sigma_of(type);
    terms.sigmas.push_back({sigma, sigma, scene.z_density ? parameters.sigma_z_of(type) : 0});
    terms.offsets.push_back(
        {parameters.offset_of(type).x, parameters.offset_of(type).y, parameters.z_offset_of(type)});
  }
  for (std::size_t point = 0; point < scene.points.size(); ++point) {
    const Measurement each = scene.measurements.empty() ? Measurement{} : scene.measurements[point];
    terms.z.push_back(each.z);
    terms.errors.push_back({each.error, each.error, each.z_error});
  }
  for (const double log_mark : parameters.log_marks) terms.marks.push_back(std::exp(log_mark));
  terms.g = [pattern = posterior.pattern](const exact::Flexible::Axes& at, GroupIndex group) {
    const double along_z = pattern.z_density ? (*pattern.z_density)(at[2]) : 1;
    if (pattern.groups.empty()) return pattern.density(at[0], at[1]) * along_z;
    return pattern.groups[group].density(at[0], at[1]) * pattern.groups[group].point_count /
           pattern.point_count * along_z;
  };
  return terms;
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
           .power = scene.power,
           .flexible = flexible_terms_of(scene)}};
}

}  // namespace compclust::support

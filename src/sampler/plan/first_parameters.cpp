#include "sampler/plan/first_parameters.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "model/type_set.hpp"

namespace compclust {

FirstParameters::FirstParameters(const Model& model, double nearest_distance, Registration registration)
    : model_(&model),
      scale_(registration.width > 0 ? 1.5 * registration.width : nearest_distance),
      registration_(std::move(registration)) {}

Parameters FirstParameters::draw(Random& random) const {
  const double width = random.uniform();
  Parameters parameters = at(width, random.uniform());
  // Far enough apart to test the chains' agreement, and near enough to stay in the peak.
  const double most = model_->priors().offset_max;
  for (std::vector<double>* offsets : {&parameters.offset_x, &parameters.offset_y}) {
    for (std::size_t type = 0; type < offsets->size(); ++type) {
      if (type != model_->first_type())
        (*offsets)[type] =
            std::clamp((*offsets)[type] + parameters.sigma * (random.uniform() - 0.5) / 2, -most, most);
    }
  }
  return parameters;
}

Parameters FirstParameters::at(double width, double crowding) const {
  const Priors& priors = model_->priors();
  Parameters parameters = blank_parameters(priors);
  // Where the data's own scale is outside σ's prior, the starts still differ.
  const double centre = std::clamp(scale_, priors.sigma_min, priors.sigma_max / 1.2 + priors.sigma_min / 6);
  parameters.sigma = priors.fixed_sigma.value_or(
      std::clamp(centre * std::lerp(0.3, 1.2, width), priors.sigma_min, priors.sigma_max));
  const double ratio = std::lerp(0.15, 0.7, crowding);
  const double log_first = std::log((1 - ratio) / (1 - std::pow(ratio, model_->types())));
  double mean_size = 0;
  for (std::size_t at = 0; at < model_->types(); ++at) {
    parameters.log_p[at] = priors.fixed_p.empty() ? log_first + static_cast<double>(at) * std::log(ratio)
                                                  : std::log(priors.fixed_p[at]);
    mean_size += static_cast<double>(at + 1) * std::exp(parameters.log_p[at]);
  }
  parameters.lambda = priors.fixed_lambda.value_or(static_cast<double>(model_->points()) / mean_size);
  add_flexible(width, parameters);
  return parameters;
}

void FirstParameters::add_flexible(double width, Parameters& parameters) const {
  const Priors& priors = model_->priors();
  std::ranges::fill(parameters.sigma_by_type, parameters.sigma);
  if (!parameters.sigma_z.empty()) {
    // The scale of z is not known, so the starts range from that of the plane to a good part of the depth.
    const double depth = model_->pattern().z_density->depth();
    const double narrowest = std::min(scale_, depth / 20);
    parameters.sigma_z.front() = priors.fixed_sigma_z.value_or(std::clamp(
        narrowest * std::pow(depth / 5 / narrowest, width), priors.sigma_z_min, priors.sigma_z_max));
    std::ranges::fill(parameters.sigma_z_by_type, parameters.sigma_z.front());
  }
  for (std::size_t type = 0; type < parameters.offset_x.size(); ++type) {
    parameters.offset_x[type] = registration_.offsets[type].x;
    parameters.offset_y[type] = registration_.offsets[type].y;
  }
  if (!parameters.offset_z.empty()) parameters.offset_z = registration_.z_offsets;
  // As empirical marks have them.
  for (TypeSet set = 1; set < parameters.log_marks.size(); ++set) {
    const std::uint64_t count = model_->pattern().type_counts[std::countr_zero(set)];
    parameters.log_marks[set] = parameters.log_marks[set & (set - 1)] + std::log(static_cast<double>(count));
  }
  normalise_within_sizes(parameters.log_marks);
}

}  // namespace compclust

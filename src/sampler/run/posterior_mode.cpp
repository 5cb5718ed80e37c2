#include "sampler/run/posterior_mode.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/series.hpp"
#include "compclust/error.hpp"
#include "model/truncation.hpp"
#include "moves/choice/mode.hpp"
#include "sampler/run/run.hpp"
#include "spatial/close_pairs.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {

namespace {

/// Of the pairs whose distance is looked at. Up to a third of them become edges, of some 100 bytes each.
constexpr double most_candidate_pairs = 2e8;

/// What the search holds fixed.
struct Given {
  Priors priors;
  Parameters parameters;
  std::optional<double> r_max;
};

/// The result is on the first rank.
Given posterior_means(const Communicator& world, const Observations& observations,
                      const ModelOptions& options, std::vector<std::string>& notes) {
  RunRequest request;
  request.model = options;
  request.sampler.chains = 2;
  request.sampler.warmup = 500;
  request.sampler.max_draws =
      std::clamp<std::uint64_t>(20'000'000 / observations.pattern.point_count, 500, 20'000);
  Run run(world, observations, request, RunFile(world, {}));
  while (!run.is_finished()) run.advance(*request.sampler.max_draws);
  const std::vector<ChainDraws> chains = run.gather_draws();
  if (!world.is_root()) return {};

  const RunHeader& header = run.header();
  Parameters means = mean_parameters(header, chains);
  means.sigma = options.sigma.value_or(means.sigma);
  means.lambda = options.lambda.value_or(means.lambda);
  std::vector<double> p(means.log_p.size());
  std::ranges::transform(means.log_p, p.begin(), [](double log_p) { return std::exp(log_p); });
  std::string others;
  for (const Quantity& drawn : quantity::scatter_parameters(header))
    others += fmt::format(", {} {:.4g}", drawn.name, mean_of(pooled(drawn.in(chains))));
  notes = header.warnings;
  notes.push_back(fmt::format(
      "Parameters not given are posterior means from a short run, which {}: --sigma {:.4g} --lambda {:.4g} "
      "--p {:.3g}{}",
      header.progress.status == RunStatus::converged ? "converged"
                                                     : "had not converged (compclust fit runs longer)",
      means.sigma, means.lambda, fmt::join(p, ","), others));
  // Only a run's radius covers offsets and errors.
  return {header.priors, means,
          is_flexible(header.pattern, header.priors) ? header.settings.r_max : options.r_max};
}

/// With two types, a pair further apart than this is likelier as two singletons. Infinite if those are ruled
/// out.
double longest_worthwhile_link(const std::vector<Point>& points, const PatternInfo& pattern,
                               const Model& model, const Parameters& parameters) {
  if (std::isinf(parameters.log_p[0])) return std::numeric_limits<double>::infinity();
  ClusterFactor factor(model);
  factor.set(parameters);
  double log_weight = factor.log_size(2) - 2 * factor.log_size(1);
  if (!model.has_uniform_density()) {
    const double highest = std::ranges::max(pattern.density.raster.values) * pattern.window.area();
    double lowest = highest;
    for (const Point& point : points) lowest = std::min(lowest, model.relative_density(location_of(point)));
    log_weight += std::log(highest) - 2 * std::log(lowest);
  }
  return std::sqrt(2 * std::max(log_weight, 1e-6) / factor.decay());
}

/// Two types need no truncation where only short links are worthwhile. Otherwise `auto` is 4σ, as in a run.
double mode_radius(const std::vector<Point>& points, const PatternInfo& pattern, const Model& model,
                   const Parameters& parameters, std::optional<double> r_max) {
  const Box bounds = pattern.window.bounds();
  const double unlimited = 2 * std::hypot(bounds.width(), bounds.height());
  const double worthwhile = model.types() == 2 ? longest_worthwhile_link(points, pattern, model, parameters)
                                               : std::numeric_limits<double>::infinity();
  const double radius =
      std::min({r_max.value_or(std::isinf(worthwhile) ? radius_in_sigmas * parameters.sigma : unlimited),
                worthwhile, unlimited});
  if (ClosePairs(points, radius).candidates() > most_candidate_pairs) {
    throw InputError(fmt::format(
        "too many pairs of points lie within {:g} of each other; give a smaller --r-max", radius));
  }
  return radius;
}

void search_for_mode(const PointSlice& all, const PatternInfo& pattern, const Given& given,
                     PosteriorMode& mode) {
  const std::vector<Point>& points = all.points;
  const Model model(pattern, given.priors);
  const Parameters& parameters = given.parameters;
  const SiteMap sites = SiteMap::of(
      points,
      model.is_flexible() ? *given.r_max : mode_radius(points, pattern, model, parameters, given.r_max),
      all.measurements);
  const Partition partition = find_mode(sites, model, parameters);

  mode.clusters.resize(points.size());
  for (const SiteIndex index : sites.all()) {
    mode.clusters[sites[index].number] = sites[partition.lead[index]].number;
    if (std::isinf(parameters.log_p[partition.size[index] - 1])) {
      throw InputError(fmt::format(
          "no partition of these points was found whose cluster sizes --p allows, with r_max = {:g}; "
          "make p[1] positive, or give a larger --r-max",
          sites.radius()));
    }
  }
  // A lead comes before the other members, so it has its number by then.
  std::uint32_t count = 0;
  for (PointNumber point = 0; point < points.size(); ++point) {
    const PointNumber lead = mode.clusters[point];
    mode.clusters[point] = lead == point ? ++count : mode.clusters[lead];
  }
  mode.notes.push_back(fmt::format("{} points in {} clusters: {}", points.size(), count,
                                   model.types() == 2
                                       ? "the exact mode."
                                       : "the end of a local search, so a likelier partition may exist."));
}

}  // namespace

PosteriorMode posterior_mode(const Communicator& world, const Observations& observations,
                             const ModelOptions& options) {
  if (options.partition_prior != PartitionPrior::poisson) {
    throw InputError(
        "mode needs the Poisson prior, which weighs each cluster by itself; leave out --partition-prior");
  }
  PosteriorMode mode;
  Given given{resolve_priors(options, observations.pattern), {}, options.r_max};
  if (!options.sigma || !options.lambda || options.p.empty() ||
      is_flexible(observations.pattern, given.priors)) {
    given = posterior_means(world, observations, options, mode.notes);
  } else {
    given.parameters = {*options.sigma, *options.lambda, {}};
    for (const double share : given.priors.fixed_p) given.parameters.log_p.push_back(std::log(share));
  }
  const PointSlice all{
      0, world.gather(observations.slice.points), {}, world.gather(observations.slice.measurements)};
  world.on_root([&] { search_for_mode(all, observations.pattern, given, mode); });
  return mode;
}

}  // namespace compclust

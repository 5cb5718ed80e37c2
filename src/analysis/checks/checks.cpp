#include "analysis/checks/checks.hpp"

#include <cmath>
#include <numbers>

namespace compclust {
namespace {

constexpr std::size_t most_tile_points = 4096;
/// As many as lie within five mean spacings, where the default priors on σ and the offsets end.
constexpr double neighbours_in_reach = 80;

double variance_between(double sigma_a, double sigma_b, double error_a, double error_b) {
  return (sigma_a * sigma_a + sigma_b * sigma_b) / std::numbers::pi + error_a * error_a + error_b * error_b;
}

}  // namespace

FittedPattern::FittedPattern(const PatternInfo& fitted, Parameters posterior_means, double radius,
                             Patch points)
    : pattern(fitted),
      means(std::move(posterior_means)),
      r_max(radius),
      sample(std::move(points)),
      tiles(cut_into_tiles(sample, most_tile_points)),
      reach(radius_holding(tiles, neighbours_in_reach)) {}

double FittedPattern::variance(const LinkProbability& link) const {
  return variance_between(means.sigma_of(sample.points[link.a].type),
                          means.sigma_of(sample.points[link.b].type), sample.measurements[link.a].error,
                          sample.measurements[link.b].error);
}

double FittedPattern::z_variance(const LinkProbability& link) const {
  return variance_between(means.sigma_z_of(sample.points[link.a].type),
                          means.sigma_z_of(sample.points[link.b].type), sample.measurements[link.a].z_error,
                          sample.measurements[link.b].z_error);
}

ModelChecks check_model(const FittedPattern& fit, Marks marks, const std::vector<AssociationDraw>& draws,
                        bool finds_clusters) {
  ModelChecks checks;
  checks.sets = check_sets(fit.pattern.type_counts, marks, draws);
  if (fit.reach == 0) return checks;
  const PairingScan scan = scan_pairing(fit);
  checks.missed = scan.missed;
  if (finds_clusters) checks.labels = check_labels(fit, scan);
  if (checks.refutes_clusters()) checks.sets = {};
  const bool clusters = finds_clusters && !checks.refutes_clusters();
  if (clusters) checks.spread = check_spread(fit);
  checks.offsets = check_offsets(fit, clusters);
  return checks;
}

}  // namespace compclust

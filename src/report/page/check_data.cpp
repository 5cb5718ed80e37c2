#include "report/page/check_data.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/checks/curves.hpp"
#include "report/findings/check_outcomes.hpp"
#include "report/runs/fitted_pattern.hpp"

namespace compclust {
namespace {

/// Far enough to show the pairing that is missed, or else the model's links, and what lies beyond.
double furthest_to_show(const FittedPattern& fit, const ModelChecks& checks) {
  const double radius = std::isnan(checks.missed.radius) ? checks.labels.radius : checks.missed.radius;
  return std::isnan(radius) ? fit.reach / 2 : std::min(3 * radius, fit.reach);
}

ResultJson seen_and_expected(const DistanceHistogram& histogram) {
  return {{"seen", histogram.seen}, {"expected", histogram.expected}};
}

}  // namespace

ResultJson check_data(const RunSet& runs, const Diagnosis& diagnosis) {
  if (runs.total_draws() == 0) return nullptr;
  const FittedPattern fit = read_fitted_pattern(runs);
  if (fit.reach == 0) return nullptr;
  const ClosePairCurves pairs = close_pair_curves(fit, furthest_to_show(fit, diagnosis.checks));
  ResultJson data = {{"outcomes", ResultJson::array()},
                     {"pairs",
                      {{"step", pairs.step},
                       {"equal", seen_and_expected(pairs.equal)},
                       {"different", seen_and_expected(pairs.different)},
                       {"links", pairs.links}}},
                     {"linked", nullptr}};
  for (const CheckOutcome& check : check_outcomes(runs, diagnosis.checks)) {
    const char* verdict = !check.passed ? "Does not apply" : *check.passed ? "Passes" : "FAILS";
    data["outcomes"].push_back({{"name", check.name}, {"verdict", verdict}, {"seen", check.seen}});
  }
  if (diagnosis.checks.spread.passed.has_value()) {
    const bool has_one_scale = fit.means.sigma_by_type.empty() && !runs.pattern().has_errors;
    data["linked"] = seen_and_expected(linked_distances(fit));
    data["linked"]["step"] = linked_distance_step * (has_one_scale ? fit.means.sigma : 1);
    data["linked"]["isRelative"] = !has_one_scale;
  }
  return data;
}

}  // namespace compclust

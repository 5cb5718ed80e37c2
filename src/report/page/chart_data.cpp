#include "report/page/chart_data.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "analysis/autocorrelation.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

constexpr std::size_t traced_chains = 6;
constexpr std::size_t traced_draws = 400;
constexpr std::size_t boxed_sizes = 20;
constexpr std::size_t matrix_types = 24;

std::vector<double> sorted_draws(const Quantity& drawn, const RunSet& runs) {
  std::vector<double> values = pooled(drawn.in(runs.chains()));
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  std::ranges::sort(values);
  return values;
}

/// A histogram over the draws' range, and the prior over its whole support unless that would hide the
/// posterior.
ResultJson posterior_data(const std::vector<double>& sorted, Interval support,
                          const std::function<double(double)>& prior) {
  if (sorted.empty() || sorted.front() == sorted.back()) return nullptr;
  const double low = sorted.front();
  const double range = sorted.back() - low;
  const auto draws = static_cast<double>(sorted.size());
  const auto bins = static_cast<std::size_t>(std::clamp(std::sqrt(draws) / 2, 5.0, 40.0));
  std::vector<double> densities(bins);
  for (const double value : sorted) {
    densities[std::min(bins - 1, static_cast<std::size_t>((value - low) / range * bins))] +=
        bins / (range * draws);
  }
  Interval axis = support;
  if (range < (support.high - support.low) / 12) {
    axis = {std::max(support.low, low - range), std::min(support.high, sorted.back() + range)};
  }
  constexpr int prior_points = 200;
  ResultJson curve;
  for (int at = 0; at < prior_points; ++at) {
    const double x = std::lerp(axis.low, axis.high, (at + 0.5) / prior_points);
    curve["x"].push_back(x);
    curve["y"].push_back(prior(x));
  }
  const Interval hpd = hpd_interval(sorted);
  return {{"axis", {axis.low, axis.high}},
          {"range", {low, sorted.back()}},
          {"densities", densities},
          {"interval", {hpd.low, hpd.high}},
          {"prior", curve}};
}

ResultJson sigma_data(const RunSet& runs) {
  const Priors& priors = runs.header().priors;
  return posterior_data(sorted_draws(quantity::sigma(), runs), {priors.sigma_min, priors.sigma_max},
                        [&priors](double) { return 1 / (priors.sigma_max - priors.sigma_min); });
}

/// One share of a Dirichlet vector has a Beta distribution.
ResultJson p1_data(const RunSet& runs) {
  const std::vector<double>& alpha = runs.header().priors.alpha;
  const double a = alpha.front();
  const double b = std::accumulate(alpha.begin() + 1, alpha.end(), 0.0);
  const double log_beta = std::lgamma(a) + std::lgamma(b) - std::lgamma(a + b);
  return posterior_data(sorted_draws(quantity::p(1), runs), {0, 1}, [=](double p) {
    return std::exp((a - 1) * std::log(p) + (b - 1) * std::log1p(-p) - log_beta);
  });
}

ResultJson size_data(const RunSet& runs, const Findings& findings) {
  std::vector<std::size_t> sizes = findings.common_sizes();
  if (sizes.back() < runs.pattern().types.size()) sizes.push_back(sizes.back() + 1);
  sizes.resize(std::min(sizes.size(), boxed_sizes));
  ResultJson boxes;
  for (const std::size_t size : sizes) {
    const std::vector<double> sorted = sorted_draws(quantity::y(size), runs);
    std::vector<double> quantiles;
    for (const double level : {0.025, 0.25, 0.5, 0.75, 0.975}) quantiles.push_back(quantile(sorted, level));
    boxes.push_back({{"size", size}, {"quantiles", quantiles}});
  }
  return boxes;
}

/// Among many types, those of the pairs that stand out and then those that share the most clusters.
ResultJson association_data(const PatternInfo& pattern, const Findings& findings) {
  if (pattern.types.size() < 3) return nullptr;
  std::vector<Association> pairs = findings.associations;
  const auto stands_out = [count = pairs.size()](const Association& pair) {
    return exceeds_chance(pair, count);
  };
  std::ranges::stable_sort(pairs, std::greater(),
                           [&](const auto& pair) { return std::pair(stands_out(pair), pair.clusters); });
  std::set<std::size_t> types;
  for (const Association& pair : pairs) {
    const std::size_t added = 2 - types.count(pair.a) - types.count(pair.b);
    if (types.size() + added <= matrix_types) types.insert({pair.a, pair.b});
  }
  ResultJson cells = ResultJson::array();
  for (const Association& pair : pairs) {
    if (!types.contains(pair.a) || !types.contains(pair.b) || !std::isfinite(pair.relative_to_null)) continue;
    cells.push_back({{"a", pair.a},
                     {"b", pair.b},
                     {"ratio", pair.relative_to_null},
                     {"low", pair.interval.low},
                     {"high", pair.interval.high},
                     {"standsOut", stands_out(pair)}});
  }
  if (cells.empty()) return nullptr;
  return {{"types", types}, {"cells", cells}};
}

ResultJson chain_data(const RunSet& runs) {
  const std::size_t draws = runs.shortest_chain();
  const std::size_t stride = (draws + traced_draws - 1) / traced_draws;
  ResultJson all = ResultJson::array();
  for (const Quantity& watched :
       {quantity::sigma(), quantity::p(1), quantity::n_clusters(), quantity::reference_distance()}) {
    const Chains chains = watched.in_equal_chains(runs.chains());
    if (is_constant(chains) && watched.name != quantity::reference_distance().name) continue;
    Chains traces(std::min(chains.size(), traced_chains));
    for (std::size_t chain = 0; chain < traces.size(); ++chain) {
      for (std::size_t draw = 0; draw < draws; draw += stride) traces[chain].push_back(chains[chain][draw]);
    }
    const double time = integrated_autocorrelation_time(chains);
    const auto lags = static_cast<std::size_t>(std::clamp(3 * std::fmax(time, 0), 20.0, 500.0));
    all.push_back({{"name", watched.name},
                   {"stride", stride},
                   {"traces", traces},
                   {"time", time},
                   {"autocorrelation", autocorrelation(chains, lags)}});
  }
  return all;
}

ResultJson course_data(const std::vector<Milestone>& course, double threshold) {
  ResultJson curve;
  for (const Milestone& milestone : course) {
    if (!std::isfinite(milestone.value) || milestone.draws == 0) continue;
    curve["x"].push_back(milestone.draws);
    curve["y"].push_back(milestone.value);
  }
  if (!curve.is_null()) curve["threshold"] = threshold;
  return curve;
}

}  // namespace

ResultJson chart_data(const RunSet& runs, const Findings& findings) {
  if (runs.total_draws() == 0) return nullptr;
  const Diagnosis& diagnosis = findings.diagnosis;
  return {
      {"sigma", sigma_data(runs)},
      {"p1", p1_data(runs)},
      {"sizes", size_data(runs, findings)},
      {"association", association_data(runs.pattern(), findings)},
      {"chains", chain_data(runs)},
      {"disagreement", course_data(disagreement_over_run(runs, diagnosis), diagnosis.disagreement_threshold)},
      {"gelmanRubin", course_data(gelman_rubin_over_run(runs), undefined)}};
}

}  // namespace compclust

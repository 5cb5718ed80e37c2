#include "analysis/convergence.hpp"

#include <algorithm>
#include <cmath>

namespace compclust {
namespace {

struct WatchedParameter {
  const char* name;
  const Chains* chains;
};

std::vector<WatchedParameter> watched_parameters(const ConvergenceEvidence& evidence) {
  std::vector<WatchedParameter> watched = {
      {"n_clusters", &evidence.n_clusters}, {"p[1]", &evidence.p1}, {"lambda", &evidence.lambda}};
  if (clustering_is_evident(evidence.n_clusters, evidence.points)) {
    watched.insert(watched.begin(), {"sigma", &evidence.sigma});
    for (const auto& [name, chains] : evidence.others) watched.push_back({name.c_str(), &chains});
  }
  std::erase_if(watched, [](const WatchedParameter& parameter) {
    return parameter.chains->empty() || is_constant(*parameter.chains);
  });
  return watched;
}

std::vector<Shortfall> parameter_shortfalls(const WatchedParameter& parameter) {
  using Measure = Shortfall::Measure;
  const ParameterSummary summary = summarise(*parameter.chains);
  std::vector<Shortfall> missed;
  if (!(summary.r_hat <= r_hat_threshold)) {
    missed.push_back({Measure::r_hat, parameter.name, summary.r_hat, r_hat_threshold});
  }
  if (!(summary.ess_bulk >= ess_threshold)) {
    missed.push_back({Measure::ess_bulk, parameter.name, summary.ess_bulk, ess_threshold});
  }
  if (!(summary.ess_tail >= ess_threshold)) {
    missed.push_back({Measure::ess_tail, parameter.name, summary.ess_tail, ess_threshold});
  }
  return missed;
}

std::vector<Shortfall> run_shortfalls(const ConvergenceEvidence& evidence, bool anything_varies) {
  using Measure = Shortfall::Measure;
  const std::size_t chains = evidence.n_clusters.size();
  std::size_t draws = chains == 0 ? 0 : evidence.n_clusters.front().size();
  for (const std::vector<double>& chain : evidence.n_clusters) draws = std::min(draws, chain.size());

  std::vector<Shortfall> missed;
  if (const auto total = static_cast<double>(chains * draws); total < ess_threshold) {
    missed.push_back({Measure::draws, "", total, ess_threshold});
  }
  if (!links_agree(chains, draws, evidence.link_disagreement, evidence.links)) {
    missed.push_back({Measure::link_disagreement, "", evidence.link_disagreement,
                      link_disagreement_threshold(chains, draws, evidence.links)});
  }
  if (evidence.links > 0 && chains <= 1 && !anything_varies) {
    // A lone chain that shows no movement may as well be stuck.
    missed.push_back({Measure::movement, "", undefined, undefined});
  }
  return missed;
}

}  // namespace

double link_disagreement_threshold(std::size_t chains, std::uint64_t draws, std::uint64_t links) {
  constexpr double well_mixed_autocorrelation_time = 5;
  constexpr double ample_effective_draws = 1000;
  constexpr double cap = 0.25;
  if (chains < 2 || draws == 0) return undefined;
  const double effective =
      std::min(static_cast<double>(draws) / well_mixed_autocorrelation_time, ample_effective_draws);
  // Two frequencies differ most at probability 1/2, where each has the variance 1 / (4 effective).
  const double difference_sd = std::sqrt(1 / (2 * effective));
  // The largest of m normal deviates is below sqrt(2 log m) on average; each ordered pair of chains gives
  // one.
  const double deviates =
      static_cast<double>(chains * (chains - 1)) * std::max(static_cast<double>(links), 100.0);
  return std::min(cap, difference_sd * std::sqrt(2 * std::log(deviates)));
}

bool links_agree(std::size_t chains, std::uint64_t draws, double link_disagreement, std::uint64_t links) {
  return chains < 2 || links == 0 || link_disagreement <= link_disagreement_threshold(chains, draws, links);
}

bool clustering_is_evident(const Chains& n_clusters, std::uint64_t points) {
  const std::vector<double> all = pooled(n_clusters);
  const auto n = static_cast<double>(points);
  const auto unclustered_draws = static_cast<double>(std::ranges::count(all, n));
  // A large pattern of noise always holds some chance pairs, so the distance from none counts too.
  return unclustered_draws < 0.025 * static_cast<double>(all.size()) &&
         n - mean_of(all) > 2 * std::sqrt(variance_of(all));
}

std::vector<Shortfall> convergence_shortfalls(const ConvergenceEvidence& evidence) {
  const std::vector<WatchedParameter> watched = watched_parameters(evidence);
  std::vector<Shortfall> missed = run_shortfalls(evidence, !watched.empty());
  for (const WatchedParameter& parameter : watched) {
    const std::vector<Shortfall> more = parameter_shortfalls(parameter);
    missed.insert(missed.end(), more.begin(), more.end());
  }
  return missed;
}

bool has_converged(const ConvergenceEvidence& evidence) {
  const std::vector<WatchedParameter> watched = watched_parameters(evidence);
  return run_shortfalls(evidence, !watched.empty()).empty() &&
         std::ranges::all_of(watched,
                             [](const auto& parameter) { return parameter_shortfalls(parameter).empty(); });
}

}  // namespace compclust

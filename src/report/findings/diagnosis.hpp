#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/checks/checks.hpp"
#include "analysis/convergence.hpp"
#include "report/findings/size_dispute.hpp"
#include "report/findings/truncation_seen.hpp"
#include "report/runs/links.hpp"
#include "report/runs/run_set.hpp"
#include "storage/runs/still_chains.hpp"

namespace compclust {

/// What decides whether a run can be trusted.
struct Diagnosis {
  ParameterSummary sigma;
  ParameterSummary n_clusters;
  ModelChecks checks;
  bool clustering_is_evident = false;  ///< In the posterior, and not refuted by the checks.
  LinkAgreement links;
  double disagreement_threshold = undefined;
  std::vector<Shortfall> shortfalls;
  Stillness stillness;
  Truncation truncation;
  std::optional<SizeDispute> size_dispute;  ///< Looked for only where there are shortfalls.

  [[nodiscard]] bool converged() const { return shortfalls.empty() && !stillness.is_stuck(); }
};

/// Reads the points and the links piece by piece, and not the clusters.
Diagnosis diagnose(const RunSet& runs);

/// The multivariate Gelman-Rubin factor of the partition, over the first `draws` of every chain.
double partition_gelman_rubin(const RunSet& runs, std::uint64_t draws);

/// A diagnostic over the first `draws` of every chain.
struct Milestone {
  std::uint64_t draws = 0;
  double value = undefined;
};

std::vector<Milestone> gelman_rubin_over_run(const RunSet& runs);

/// Chains of different files can be compared only at their ends.
std::vector<Milestone> disagreement_over_run(const RunSet& runs, const Diagnosis& diagnosis);

/// The mean over the draws in which a move was proposed.
double mean_acceptance_rate(const RunSet& runs);

}  // namespace compclust

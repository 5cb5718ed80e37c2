#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "analysis/series.hpp"

// The one definition of "converged", for the sampler's stopping rule and for every summary.

namespace compclust {

inline constexpr double r_hat_threshold = 1.01;
inline constexpr double ess_threshold = 400;

/// What convergence is judged on. A fixed parameter is given like any other, as a constant series.
struct ConvergenceEvidence {
  Chains sigma;
  Chains lambda;  ///< None where the model has no λ.
  Chains n_clusters;
  Chains p1;
  std::uint64_t points = 0;
  double link_disagreement = undefined;  ///< The paper's D; not read for one chain.
  std::uint64_t links = 0;               ///< Pairs that shared a cluster in some draw of some chain.
  /// The flexible model's further parameters, by name. Like σ, they describe nothing without clusters.
  std::vector<std::pair<std::string, Chains>> others{};
};

/// A figure that missed its threshold.
struct Shortfall {
  enum class Measure { draws, r_hat, ess_bulk, ess_tail, link_disagreement, movement };

  Measure measure = Measure::draws;
  std::string parameter;  ///< Empty where the measure is of the whole run.
  double value = undefined;
  double threshold = undefined;
};

/// The largest D that passes. It is the most that noise alone gives among so many comparisons when chains mix
/// well, but never stricter than 1,000 independent draws a chain would meet, and never above 0.25.
double link_disagreement_threshold(std::size_t chains, std::uint64_t draws, std::uint64_t links);

/// Whether D passes, or there is nothing to compare.
bool links_agree(std::size_t chains, std::uint64_t draws, double link_disagreement, std::uint64_t links);

/// Whether the posterior stands clear of "every point is alone". If not, σ is not identified.
bool clustering_is_evident(const Chains& n_clusters, std::uint64_t points);

/// Every threshold that is missed. A quantity that is one constant in all chains misses none, and σ is
/// excused where no clustering is evident, because it then describes nothing.
std::vector<Shortfall> convergence_shortfalls(const ConvergenceEvidence& evidence);

/// The same as having no shortfall, but quick to say no.
bool has_converged(const ConvergenceEvidence& evidence);

}  // namespace compclust

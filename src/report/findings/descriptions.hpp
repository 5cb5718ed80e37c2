#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "report/findings/findings.hpp"

// The run itself in words, for the summary and the report.

namespace compclust {

struct Fact {
  std::string label;
  std::string text;
};

/// "716 points of 13 types; 4 chains of 1,000 draws".
std::string describe_size(const RunSet& runs);

/// Whether the chains converged, and what ended the run.
std::string describe_convergence(const RunSet& runs, const Diagnosis& diagnosis);
/// That, and whether the model passes its checks.
std::string describe_outcome(const RunSet& runs, const Diagnosis& diagnosis);

/// A fact for each parameter.
std::vector<Fact> describe_priors(const Priors& priors, const std::string& unit);
/// The data, the model and the sampler's settings.
std::vector<Fact> describe_settings(const RunSet& runs);

/// Acceptance, the paper's diagnostics, truncation, tempering and time.
std::vector<Fact> describe_checks(const RunSet& runs, const Diagnosis& diagnosis);

}  // namespace compclust

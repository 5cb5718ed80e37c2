#pragma once

#include <string>
#include <vector>

#include "report/findings/diagnosis.hpp"

// Each warning is a few plain sentences: what is wrong, the evidence, and the way out.

namespace compclust {

using Warnings = std::vector<std::string>;

/// That a run is unfinished.
Warnings progress_warnings(const RunSet& runs);

/// That the draws may not represent the posterior.
Warnings mixing_warnings(const RunSet& runs, const Diagnosis& diagnosis);

/// That the posterior reflects the priors or the truncation more than the data.
Warnings model_warnings(const RunSet& runs, const Diagnosis& diagnosis);

/// All of these and the failed checks of the model, the gravest first, and then the sampler's own.
Warnings all_warnings(const RunSet& runs, const Diagnosis& diagnosis);

/// Those of a run file. It reads the draws, and the points and links piece by piece.
Warnings run_warnings(const std::filesystem::path& path);

/// Whether a warning rules out using the results. Such a one opens in capitals.
inline bool is_grave(const std::string& warning) { return warning.starts_with("THE CHAINS"); }

/// Whether the draws are so far from converged that no answer should be read from them.
bool is_untrustworthy(const Diagnosis& diagnosis);

/// Whether the number of clusters owes much to the prior on λ, or to its fixed value.
bool lambda_drives_answer(const RunSet& runs, const Diagnosis& diagnosis);

}  // namespace compclust

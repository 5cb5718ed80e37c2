#pragma once

#include <cstddef>
#include <vector>

#include "analysis/series.hpp"

// Every function here takes chains of one length.

namespace compclust {

/// At lags 0 to `max_lag`, or as far as the chains reach: R's acf, from the chains' mean autocovariance.
/// Empty when no chain varies.
std::vector<double> autocorrelation(const Chains& chains, std::size_t max_lag);

/// The draws that are worth one independent draw, by Geyer's initial monotone sequence as in Stan and R's
/// posterior. Chains that disagree lengthen it. Undefined for a constant, or fewer than three draws a chain.
double integrated_autocorrelation_time(const Chains& chains);

double effective_sample_size(const Chains& chains);

}  // namespace compclust

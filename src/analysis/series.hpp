#pragma once

#include <span>
#include <vector>

#include "compclust/analysis/parameter_summary.hpp"

namespace compclust {

/// One quantity's draws in each chain.
using Chains = std::vector<std::vector<double>>;

struct Interval {
  double low = undefined;
  double high = undefined;
};

double mean_of(std::span<const double> values);
/// With the divisor n - 1; exactly 0 for a constant.
double variance_of(std::span<const double> values);

/// All chains end to end.
std::vector<double> pooled(const Chains& chains);
/// Whether there are draws, and all of them are one finite value.
bool is_constant(const Chains& chains);

/// By linear interpolation, R's default.
double quantile(std::span<const double> sorted, double probability);
/// The shortest interval that holds `mass` of the values, as coda's HPDinterval.
Interval hpd_interval(std::span<const double> sorted, double mass = 0.95);

}  // namespace compclust

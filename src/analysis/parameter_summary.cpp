#include "compclust/analysis/parameter_summary.hpp"

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>
#include <cmath>

#include "analysis/autocorrelation.hpp"
#include "analysis/distributions.hpp"
#include "analysis/series.hpp"

namespace compclust {
namespace {

/// Each chain's last draws as two halves, so that a drift shows as disagreement.
Chains split_in_halves(const Chains& chains) {
  std::size_t shortest = chains.front().size();
  for (const std::vector<double>& chain : chains) shortest = std::min(shortest, chain.size());
  const auto length = static_cast<std::ptrdiff_t>(shortest);
  Chains halves;
  for (const std::vector<double>& chain : chains) {
    halves.emplace_back(chain.end() - length, chain.end() - length + length / 2);
    halves.emplace_back(chain.end() - length / 2, chain.end());
  }
  return halves;
}

template <class Function>
Chains mapped(Chains chains, Function function) {
  for (std::vector<double>& chain : chains) std::ranges::transform(chain, chain.begin(), function);
  return chains;
}

/// Replaces each draw by the normal score of its rank among all draws; ties share their mean rank.
Chains rank_normalised(Chains chains) {
  std::vector<std::pair<double, double*>> order;
  order.reserve(chains.size() * chains.front().size());
  for (std::vector<double>& chain : chains) {
    for (double& value : chain) order.emplace_back(value, &value);
  }
  boost::sort::pdqsort_branchless(order.begin(), order.end(),
                                  [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && order[end].first == order[first].first) ++end;
    const double rank = static_cast<double>(first + 1 + end) / 2;
    const double score = normal_quantile((rank - 0.375) / (static_cast<double>(order.size()) + 0.25));
    for (std::size_t tied = first; tied < end; ++tied) *order[tied].second = score;
  }
  return chains;
}

double potential_scale_reduction(const Chains& chains) {
  std::vector<double> means;
  std::vector<double> variances;
  for (const std::vector<double>& chain : chains) {
    means.push_back(mean_of(chain));
    variances.push_back(variance_of(chain));
  }
  const auto draws = static_cast<double>(chains.front().size());
  return std::sqrt(variance_of(means) / mean_of(variances) + (draws - 1) / draws);
}

/// The efficiency of the quantile at `level`. Where a count piles up on its largest value, R's indicator is
/// constant and has no ESS; the indicator of that value itself is then the tail.
double quantile_ess(const Chains& halves, double level, double largest) {
  return effective_sample_size(
      mapped(halves, [=](double value) { return value <= level && value < largest ? 1.0 : 0.0; }));
}

void add_diagnostics(const Chains& halves, std::span<const double> sorted, ParameterSummary& summary) {
  // Scaled, because the squares of a tiny p_s underflow.
  const double range = sorted.back() - sorted.front();
  const double ess = effective_sample_size(mapped(halves, [range](double value) { return value / range; }));
  summary.mcse = summary.sd / std::sqrt(ess);

  const Chains scores = rank_normalised(halves);
  summary.ess_bulk = effective_sample_size(scores);
  summary.ess_tail = std::min(quantile_ess(halves, quantile(sorted, 0.05), sorted.back()),
                              quantile_ess(halves, quantile(sorted, 0.95), sorted.back()));

  const double median = (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
  const Chains folded = mapped(halves, [median](double value) { return std::abs(value - median); });
  // Two values, equally common, fold to a constant; fmax then leaves the unfolded figure.
  summary.r_hat =
      std::fmax(potential_scale_reduction(scores), potential_scale_reduction(rank_normalised(folded)));
}

}  // namespace

ParameterSummary summarise(const std::vector<std::vector<double>>& chains) {
  std::vector<double> all = pooled(chains);
  if (all.empty() || !std::ranges::all_of(all, [](double value) { return std::isfinite(value); })) return {};
  if (is_constant(chains)) return {.mean = all[0], .sd = 0, .hpd_low = all[0], .hpd_high = all[0]};

  boost::sort::pdqsort(all.begin(), all.end());
  const Interval hpd = hpd_interval(all);
  ParameterSummary summary{
      .mean = mean_of(all), .sd = std::sqrt(variance_of(all)), .hpd_low = hpd.low, .hpd_high = hpd.high};
  const Chains halves = split_in_halves(chains);
  if (halves.front().size() >= 2) add_diagnostics(halves, all, summary);
  return summary;
}

}  // namespace compclust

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

/// Replaces draws by the normal scores of their ranks among all draws; ties share their mean rank.
class RankScores {
 public:
  explicit RankScores(Chains chains) : scores_(std::move(chains)) {
    order_.reserve(scores_.size() * scores_.front().size());
    for (std::vector<double>& chain : scores_) {
      for (double& value : chain) order_.push_back({value, &value});
    }
    boost::sort::pdqsort_branchless(order_.begin(), order_.end(), is_lower);
    lower_scores_.resize(order_.size(), undefined);
    assign();
  }

  [[nodiscard]] const Chains& scores() const { return scores_; }

  /// Ranks them anew, by their distances from `centre`. Each side of it is in order already.
  void fold_about(double centre) {
    const auto above = std::ranges::lower_bound(order_, centre, {}, &Draw::value);
    for (Draw& draw : order_) draw.value = std::abs(draw.value - centre);
    std::reverse(order_.begin(), above);
    std::inplace_merge(order_.begin(), above, order_.end(), is_lower);
    assign();
  }

 private:
  struct Draw {
    double value;
    double* score;
  };
  static constexpr auto is_lower = [](const Draw& a, const Draw& b) { return a.value < b.value; };

  void assign() {
    for (std::size_t first = 0, end = 0; first < order_.size(); first = end) {
      while (end < order_.size() && order_[end].value == order_[first].value) ++end;
      const std::size_t from_top = 2 * order_.size() - first - end;
      const double score = first + end <= from_top ? lower_score(first + end) : -lower_score(from_top);
      for (std::size_t tied = first; tied < end; ++tied) *order_[tied].score = score;
    }
  }
  /// Of the mean rank (half_ranks + 1) / 2.
  double lower_score(std::size_t half_ranks) {
    double& score = lower_scores_[half_ranks - 1];
    if (std::isnan(score)) {
      const double rank = static_cast<double>(half_ranks + 1) / 2;
      score = normal_quantile((rank - 0.375) / (static_cast<double>(order_.size()) + 0.25));
    }
    return score;
  }

  Chains scores_;
  std::vector<Draw> order_;
  std::vector<double> lower_scores_;
};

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

  RankScores ranks(halves);
  summary.ess_bulk = effective_sample_size(ranks.scores());
  summary.ess_tail = std::min(quantile_ess(halves, quantile(sorted, 0.05), sorted.back()),
                              quantile_ess(halves, quantile(sorted, 0.95), sorted.back()));

  const double bulk_r_hat = potential_scale_reduction(ranks.scores());
  ranks.fold_about((sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2);
  // Two values, equally common, fold to a constant; fmax then leaves the unfolded figure.
  summary.r_hat = std::fmax(bulk_r_hat, potential_scale_reduction(ranks.scores()));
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

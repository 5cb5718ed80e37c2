#include "sampler/tempering/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "analysis/series.hpp"

namespace compclust {

namespace {

constexpr std::size_t most_observations = 1024;
/// A gap is in standard deviations of the logarithm of a swap's odds over √2. This one passes a quarter.
constexpr double widest_gap = 1.6;
/// Keeps rungs apart where the likelihood hardly varies.
constexpr double narrowest_gap = 1e-3;

/// The standard deviation of a normal sample, from its quartiles.
double robust_spread(std::vector<double> values) {
  std::ranges::sort(values);
  return (quantile(values, 0.75) - quantile(values, 0.25)) / 1.349;
}

/// The mean chance of a move with log odds slope × value + shift, by Barker's rule.
double mean_acceptance(const std::vector<double>& values, double slope, double shift) {
  double sum = 0;
  for (const double value : values) sum += 1 / (1 + std::exp(-slope * value - shift));
  return sum / static_cast<double>(values.size());
}

/// The step in log weight at which moves down from `cold` are as likely as moves up from `hot`. No value has
/// more say than another, so a sweep that was trapped far from equilibrium cannot spoil it.
double balancing_step(const std::vector<double>& cold, const std::vector<double>& hot, double power_step) {
  double low = power_step * std::min(std::ranges::min(cold), std::ranges::min(hot));
  double high = power_step * std::max(std::ranges::max(cold), std::ranges::max(hot));
  for (int halving = 0; halving < 60; ++halving) {
    const double step = std::midpoint(low, high);
    (mean_acceptance(cold, -power_step, step) < mean_acceptance(hot, power_step, -step) ? low : high) = step;
  }
  return low;
}

}  // namespace

Ladder::Ladder(std::size_t rungs, double hottest)
    : hottest_(hottest), powers_(rungs, 1), log_weights_(rungs), observed_(rungs) {
  for (std::size_t rung = 1; rung < rungs; ++rung) {
    powers_[rung] = std::pow(hottest, static_cast<double>(rung) / static_cast<double>(rungs - 1));
  }
}

void Ladder::observe(std::size_t rung, double log_likelihood) {
  std::vector<double>& values = observed_[rung];
  if (values.size() == most_observations)
    values.erase(values.begin(), values.begin() + most_observations / 2);
  values.push_back(log_likelihood);
}

bool Ladder::has_seen_every_rung() const {
  return std::ranges::all_of(observed_, [](const std::vector<double>& values) { return values.size() >= 4; });
}

double Ladder::gap_below(std::size_t rung) const {
  const std::vector<double>& cold = observed_[rung];
  const std::vector<double>& hot = observed_[rung + 1];
  const double step = powers_[rung] - powers_[rung + 1];
  const std::size_t pairs = std::min(cold.size(), hot.size());
  double rejection = 0;
  for (std::size_t back = 1; back <= pairs; ++back) {
    const double log_odds = step * (hot[hot.size() - back] - cold[cold.size() - back]);
    rejection -= std::expm1(std::min(0.0, log_odds)) / static_cast<double>(pairs);
  }
  // For a normal likelihood the rejection rate is erf(gap / 2), which this nearly inverts.
  const double by_rejection =
      std::sqrt(-std::numbers::pi * std::log1p(-std::pow(std::min(rejection, 0.9), 2)));
  // A rate near 1 no longer says how wide the gap is, but the means still do.
  const double by_means =
      rejection > 0.9 ? std::sqrt(std::max(0.0, step * (mean_of(cold) - mean_of(hot)))) : 0;
  // A chain that lags behind its rung shows the same values on both, and so a rate of a half at most.
  const double by_spread = step * std::sqrt(robust_spread(cold) * robust_spread(hot));
  return std::max({by_rejection, by_means, by_spread > 1 ? by_spread : 0, narrowest_gap});
}

void Ladder::space_rungs() {
  if (rungs() < 2 || !has_seen_every_rung()) return;
  std::vector<double> depths{0};
  std::vector<double> log_powers{0};
  for (std::size_t rung = 1; rung < rungs(); ++rung) {
    depths.push_back(depths.back() + gap_below(rung - 1));
    log_powers.push_back(std::log(powers_[rung]));
  }
  if (powers_.back() > hottest_) {
    depths.push_back(depths.back() * std::log(hottest_) / log_powers.back());
    log_powers.push_back(std::log(hottest_));
  }
  const double even_gap = depths.back() / static_cast<double>(rungs() - 1);
  std::size_t below = 1;
  for (std::size_t rung = 1; rung < rungs(); ++rung) {
    const double depth = std::min(even_gap, widest_gap) * static_cast<double>(rung);
    while (below + 1 < depths.size() && depths[below] < depth) ++below;
    const double share = (depth - depths[below - 1]) / (depths[below] - depths[below - 1]);
    powers_[rung] = std::exp(std::lerp(log_powers[below - 1], log_powers[below], share));
  }
  if (even_gap <= widest_gap) powers_.back() = hottest_;
  for (std::vector<double>& values : observed_) values.clear();
}

void Ladder::estimate_weights() {
  for (std::size_t rung = 1; rung < rungs() && has_seen_every_rung(); ++rung) {
    log_weights_[rung] = log_weights_[rung - 1] + balancing_step(observed_[rung - 1], observed_[rung],
                                                                 powers_[rung - 1] - powers_[rung]);
  }
  for (std::vector<double>& values : observed_) values.clear();
}

void Ladder::archive(Archive& archive) {
  archive("ladder_powers", powers_);
  archive("ladder_log_weights", log_weights_);
  archive("ladder_log_likelihoods", observed_);
}

}  // namespace compclust

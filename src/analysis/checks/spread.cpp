#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "analysis/checks/checks.hpp"
#include "analysis/checks/scores.hpp"

// Each link gets its rank in the distribution that the model gives its two points, with their types' spreads,
// their errors and the truncation. If the model holds, the ranks are uniform.

namespace compclust {
namespace {

double rank_in_plane(const FittedPattern& fit, const LinkProbability& link) {
  const double rate = 1 / (2 * fit.variance(link));
  return std::expm1(-rate * squared_length(fit.sample.displacement(link.a, link.b))) /
         std::expm1(-rate * fit.r_max * fit.r_max);
}

double rank_along_z(const FittedPattern& fit, const LinkProbability& link) {
  return std::erf(std::abs(fit.sample.rise(link.a, link.b)) / std::sqrt(2 * fit.z_variance(link)));
}

/// The factor on all distances that would give this mean rank.
double stretch_for(double mean_rank, bool is_along_z) {
  return is_along_z ? std::tan(std::numbers::pi / 2 * mean_rank) : std::sqrt(mean_rank / (1 - mean_rank));
}

/// The links of one cluster share its points, so a cluster of s counts for only s - 1.
double independent_links(const Patch& sample) {
  std::vector<double> partners(sample.points.size());
  for (const LinkProbability& link : sample.links) {
    partners[link.a] += link.probability;
    partners[link.b] += link.probability;
  }
  double links = 0;
  for (const double count : partners) links += count / std::max(2.0, count + 1);
  return links;
}

struct RankSum {
  double links = 0;
  double ranks = 0;
};

SpreadCheck check_ranks(const FittedPattern& fit, bool is_along_z) {
  constexpr std::size_t bins = 20;
  constexpr double factor_that_matters = 1.2;
  constexpr double gap_that_matters = 0.06;
  constexpr double kolmogorov_one_per_cent = 1.63;

  std::array<double, bins> histogram{};
  std::map<TypePair, RankSum> by_pair;
  double links = 0;
  for (const LinkProbability& link : fit.sample.links) {
    if (!fit.predicts(link)) continue;
    const double rank = std::fmin(1 - 1e-9, is_along_z ? rank_along_z(fit, link) : rank_in_plane(fit, link));
    const auto [a, b] = std::minmax(fit.sample.points[link.a].type, fit.sample.points[link.b].type);
    RankSum& sum = by_pair[{a, b}];
    sum.links += link.probability;
    sum.ranks += link.probability * rank;
    histogram[static_cast<std::size_t>(rank * bins)] += link.probability;
    links += link.probability;
  }

  SpreadCheck check{.is_along_z = is_along_z};
  double gap = -1;
  double share = 0;
  for (std::size_t bin = 0; bin + 1 < bins; ++bin) {
    share += histogram[bin] / links;
    const double expected = (bin + 1.0) / bins;
    if (std::abs(share - expected) <= gap) continue;
    gap = std::abs(share - expected);
    check.share = share;
    check.expected_share = expected;
  }
  check.passed =
      gap < std::max(gap_that_matters, kolmogorov_one_per_cent / std::sqrt(independent_links(fit.sample)));

  double highest = critical_score(2.0 * by_pair.size());
  for (const auto& [types, sum] : by_pair) {
    const double score = std::abs(sum.ranks - sum.links / 2) / std::sqrt(sum.links / 12);
    const double ratio = stretch_for(sum.ranks / sum.links, is_along_z);
    // One pair of types has nothing to differ from, and is judged by the shape.
    if (by_pair.size() == 1 || score <= highest || !differ_by(factor_that_matters, ratio, 1)) continue;
    highest = score;
    check.passed = false;
    check.types = types;
    check.ratio = ratio;
  }
  return check;
}

}  // namespace

SpreadCheck check_spread(const FittedPattern& fit) {
  if (std::ranges::none_of(fit.sample.links, [&](const LinkProbability& link) { return fit.predicts(link); }))
    return {};
  const SpreadCheck in_plane = check_ranks(fit, false);
  if (in_plane.passed == false || !fit.pattern.z_density) return in_plane;
  const SpreadCheck along_z = check_ranks(fit, true);
  return along_z.passed == false ? along_z : in_plane;
}

}  // namespace compclust

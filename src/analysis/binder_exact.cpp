#include <bit>
#include <limits>

#include "analysis/binder_group.hpp"

namespace compclust {
namespace {

/// The gain of each subset of the points as one cluster.
std::vector<double> subset_gains(std::size_t points, std::span<const LinkProbability> links) {
  std::vector<double> pair_gain(points * points, -std::numeric_limits<double>::infinity());
  for (const LinkProbability& link : links) pair_gain[link.a * points + link.b] = link.probability - 0.5;
  std::vector<double> gains(std::size_t{1} << points);
  for (std::size_t subset = 1; subset < gains.size(); ++subset) {
    const std::size_t lowest = std::countr_zero(subset);
    const std::size_t others = subset & (subset - 1);
    gains[subset] = gains[others];
    for (std::size_t rest = others; rest != 0; rest &= rest - 1) {
      gains[subset] += pair_gain[lowest * points + std::countr_zero(rest)];
    }
  }
  return gains;
}

}  // namespace

std::vector<PointNumber> exact_binder_labels(std::size_t points, std::span<const LinkProbability> links) {
  const std::vector<double> gains = subset_gains(points, links);
  std::vector<double> best(gains.size());
  std::vector<std::size_t> first_cluster(gains.size());  // That of a subset's lowest point, at its best.
  for (std::size_t subset = 1; subset < gains.size(); ++subset) {
    const std::size_t others = subset & (subset - 1);
    const std::size_t lowest = subset ^ others;
    best[subset] = best[others];
    first_cluster[subset] = lowest;
    for (std::size_t mates = others; mates != 0; mates = (mates - 1) & others) {
      if (const double gain = gains[lowest | mates] + best[others ^ mates]; gain > best[subset]) {
        best[subset] = gain;
        first_cluster[subset] = lowest | mates;
      }
    }
  }
  std::vector<PointNumber> labels(points);
  for (std::size_t left = gains.size() - 1; left != 0; left ^= first_cluster[left]) {
    for (std::size_t members = first_cluster[left]; members != 0; members &= members - 1) {
      labels[std::countr_zero(members)] = std::countr_zero(left);
    }
  }
  return labels;
}

}  // namespace compclust

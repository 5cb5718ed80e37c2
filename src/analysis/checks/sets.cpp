#include <algorithm>
#include <cmath>

#include "analysis/association_null.hpp"
#include "analysis/checks/checks.hpp"
#include "analysis/checks/scores.hpp"

namespace compclust {
namespace {

/// The posterior mean of the number of clusters of each size that occurs, and of lone points in any case.
struct MeanSizes {
  std::vector<std::size_t> sizes;
  std::vector<double> clusters;

  MeanSizes(const std::vector<AssociationDraw>& draws, std::size_t types) {
    for (std::size_t size = 1; size <= types; ++size) {
      double points = 0;
      for (const AssociationDraw& draw : draws) points += draw.y[size - 1];
      if (points == 0 && size > 1) continue;
      sizes.push_back(size);
      clusters.push_back(points / static_cast<double>(size * draws.size()));
    }
  }
};

/// The number of clusters that hold some types, given the chance of that for each size.
struct ExpectedHolders {
  double mean = 0;
  double variance = 0;

  ExpectedHolders(const MeanSizes& sizes, const std::vector<double>& chances) {
    for (std::size_t at = 0; at < chances.size(); ++at) {
      mean += sizes.clusters[at] * chances[at];
      variance += sizes.clusters[at] * chances[at] * (1 - chances[at]);
    }
  }

  [[nodiscard]] double score(double count) const {
    return std::abs(poisson_score(count, mean)) * std::sqrt((mean + 1) / (variance + 1));
  }
};

}  // namespace

SetsCheck check_sets(const std::vector<std::uint64_t>& type_counts, Marks marks,
                     const std::vector<AssociationDraw>& draws) {
  constexpr double factor_that_matters = 1.5;
  constexpr double least_share_of_points = 0.1;
  const std::size_t types = type_counts.size();
  if (marks == Marks::learnt || draws.empty() || types < 2) return {};
  const MeanSizes sizes(draws, types);
  const AssociationNull null(marks == Marks::empirical ? type_counts : std::vector<std::uint64_t>(types, 1),
                             sizes.sizes);

  SetsCheck check{.passed = true};
  double highest = critical_score(static_cast<double>(types * (types + 1)));
  const auto weigh = [&](std::vector<TypeIndex> held, double clusters, const ExpectedHolders& expected) {
    const double points = std::min(type_counts[held.front()], type_counts[held.back()]) / (1.0 * held.size());
    const double score = expected.score(clusters);
    if (score <= highest || std::abs(clusters - expected.mean) < least_share_of_points * points) return;
    highest = score;
    check = {false, std::move(held), clusters, expected.mean};
  };
  for (TypeIndex a = 0; a < types; ++a) {
    // What matters is how far the surplus or lack of a type would change the number of its lone points.
    const std::vector<double> chances = null.holds(a);
    const ExpectedHolders holders(sizes, chances);
    const double lone = sizes.clusters.front() * chances.front();
    const auto count = static_cast<double>(type_counts[a]);
    if (differ_by(factor_that_matters, lone, lone + count - holders.mean)) weigh({a}, count, holders);

    const std::vector<std::vector<double>> with_later = null.holds_with_later_types(a);
    for (TypeIndex b = a + 1; b < types; ++b) {
      const ExpectedHolders expected(sizes, with_later[b - a - 1]);
      double both = 0;
      for (const AssociationDraw& draw : draws) both += draw.clusters_with(a, b);
      both /= static_cast<double>(draws.size());
      if (differ_by(factor_that_matters, both, expected.mean)) weigh({a, b}, both, expected);
    }
  }
  return check;
}

}  // namespace compclust

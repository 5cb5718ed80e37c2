#include "analysis/association.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/association_null.hpp"
#include "analysis/distributions.hpp"

namespace compclust {
namespace {

/// The sizes of cluster that occur, and how common each is in each draw.
struct SizeMixture {
  std::vector<std::size_t> sizes;
  std::vector<double> clusters;             ///< N in each draw.
  std::vector<std::vector<double>> shares;  ///< N_s / N in each draw.

  /// In each draw, the probability of an event for a cluster taken at random, given that for each size.
  [[nodiscard]] std::vector<double> probabilities(const std::vector<double>& by_size) const {
    std::vector<double> by_draw;
    by_draw.reserve(shares.size());
    for (const std::vector<double>& share : shares) {
      by_draw.push_back(std::inner_product(share.begin(), share.end(), by_size.begin(), 0.0));
    }
    return by_draw;
  }
};

SizeMixture size_mixture(const std::vector<AssociationDraw>& draws, std::size_t types) {
  SizeMixture mixture;
  for (std::size_t size = 1; size <= types; ++size) {
    if (std::ranges::any_of(draws, [size](const auto& draw) { return draw.y[size - 1] > 0; })) {
      mixture.sizes.push_back(size);
    }
  }
  for (const AssociationDraw& draw : draws) {
    std::vector<double>& share = mixture.shares.emplace_back();
    for (const std::size_t size : mixture.sizes)
      share.push_back(draw.y[size - 1] / static_cast<double>(size));
    mixture.clusters.push_back(std::accumulate(share.begin(), share.end(), 0.0));
    for (double& value : share) value /= mixture.clusters.back();
  }
  return mixture;
}

/// The paper's measure.
double coefficient_of_association(double both, double a, double b) { return both / (a * b); }

/// In each draw, the probability that a cluster taken at random holds a type.
struct TypePresence {
  std::vector<double> observed;
  std::vector<double> null;
};

Association associate(const TypePresence& a, const TypePresence& b, const TypePresence& both,
                      const std::vector<double>& clusters) {
  std::vector<double> ratios;
  std::vector<double> counts;
  std::vector<double> null_counts;
  for (std::size_t draw = 0; draw < clusters.size(); ++draw) {
    const double null = coefficient_of_association(both.null[draw], a.null[draw], b.null[draw]);
    const double expected = null * a.observed[draw] * b.observed[draw] * clusters[draw];
    counts.push_back(std::round(both.observed[draw] * clusters[draw]));
    null_counts.push_back(expected);
    if (expected > 0) ratios.push_back(counts.back() / expected);
  }
  std::ranges::sort(ratios);
  const double observed =
      coefficient_of_association(mean_of(both.observed), mean_of(a.observed), mean_of(b.observed));
  const double null = coefficient_of_association(mean_of(both.null), mean_of(a.null), mean_of(b.null));
  return {.association = observed,
          .relative_to_null = observed / null,
          .interval = {quantile(ratios, 0.025), quantile(ratios, 0.975)},
          .clusters = mean_of(counts),
          .p_value = mean_of(null_counts) > 0 ? poisson_at_least(mean_of(counts), mean_of(null_counts)) : 1};
}

}  // namespace

std::vector<Association> type_associations(const std::vector<std::uint64_t>& type_counts,
                                           const std::vector<AssociationDraw>& draws) {
  if (draws.empty()) return {};
  const std::size_t types = type_counts.size();
  const SizeMixture mixture = size_mixture(draws, types);
  const AssociationNull null(type_counts, mixture.sizes);

  std::vector<TypePresence> presence(types);
  for (std::size_t type = 0; type < types; ++type) {
    for (const double clusters : mixture.clusters) {
      presence[type].observed.push_back(static_cast<double>(type_counts[type]) / clusters);
    }
    presence[type].null = mixture.probabilities(null.holds(type));
  }

  std::vector<Association> pairs;
  for (std::size_t a = 0; a < types; ++a) {
    const std::vector<std::vector<double>> with_later = null.holds_with_later_types(a);
    for (std::size_t b = a + 1; b < types; ++b) {
      TypePresence both{{}, mixture.probabilities(with_later[b - a - 1])};
      for (std::size_t draw = 0; draw < draws.size(); ++draw) {
        both.observed.push_back(draws[draw].clusters_with(a, b) / mixture.clusters[draw]);
      }
      Association& pair = pairs.emplace_back(associate(presence[a], presence[b], both, mixture.clusters));
      pair.a = a;
      pair.b = b;
    }
  }
  std::ranges::stable_sort(pairs, std::greater(),
                           [](const Association& pair) { return std::fmax(pair.relative_to_null, -1.0); });
  return pairs;
}

bool exceeds_chance(const Association& pair, std::size_t pairs) {
  return pair.p_value * static_cast<double>(pairs) < 0.05;
}

}  // namespace compclust

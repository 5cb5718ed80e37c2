#include "report/runs/associations.hpp"

#include <cmath>

#include "analysis/series.hpp"

namespace compclust {

std::vector<AssociationDraw> association_draws(const RunSet& runs) {
  const std::size_t types = runs.pattern().types.size();
  const std::size_t pairs = types * (types - 1) / 2;
  std::vector<AssociationDraw> draws;
  for (const ChainDraws& chain : runs.chains()) {
    for (std::size_t row = 0; row < chain.type_pair_draws.size(); ++row) {
      const auto counts = std::span(chain.type_pair_counts).subspan(row * pairs, pairs);
      draws.push_back({std::span(chain.y).subspan(chain.type_pair_draws[row] * types, types),
                       [counts](std::size_t a, std::size_t b) { return counts[type_pair_index(a, b)]; }});
    }
  }
  return draws;
}

std::vector<bool> linked_types(const RunSet& runs) {
  constexpr double fewest_telling_links = 3;
  const std::size_t types = runs.pattern().types.size();
  std::vector<std::vector<double>> links(types);
  for (const ChainDraws& chain : runs.chains()) {
    for (auto count = chain.type_pair_counts.begin(); count != chain.type_pair_counts.end();) {
      for (std::vector<double>& of_type : links) of_type.push_back(0);
      for (std::size_t b = 1; b < types; ++b) {
        for (std::size_t a = 0; a < b; ++a, ++count) {
          links[a].back() += *count;
          links[b].back() += *count;
        }
      }
    }
  }
  std::vector<bool> linked(types);
  // Chance links come and go, as they do in a whole pattern with no clustering.
  for (std::size_t type = 0; type < types; ++type)
    linked[type] =
        mean_of(links[type]) >= std::fmax(fewest_telling_links, 2 * std::sqrt(variance_of(links[type])));
  return linked;
}

std::vector<Association> associations_in(const RunSet& runs) {
  return type_associations(runs.pattern().type_counts, association_draws(runs));
}

}  // namespace compclust

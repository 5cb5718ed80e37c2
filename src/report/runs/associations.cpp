#include "report/runs/associations.hpp"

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

std::vector<Association> associations_in(const RunSet& runs) {
  return type_associations(runs.pattern().type_counts, association_draws(runs));
}

}  // namespace compclust

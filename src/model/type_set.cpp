#include "model/type_set.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace compclust {

std::vector<TypeIndex> alphabetical_order(const std::vector<std::string>& types) {
  std::vector<TypeIndex> order(types.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](TypeIndex type) -> const std::string& { return types[type]; });
  return order;
}

void normalise_within_sizes(std::vector<double>& log_weights) {
  std::array<double, most_learnt_types + 1> totals{};
  for (TypeSet set = 0; set < log_weights.size(); ++set)
    totals[std::popcount(set)] += std::exp(log_weights[set]);
  for (double& total : totals) total = std::log(total);
  for (TypeSet set = 0; set < log_weights.size(); ++set) log_weights[set] -= totals[std::popcount(set)];
}

void count_lone_types(const std::vector<std::uint64_t>& type_counts, std::vector<std::int64_t>& set_counts) {
  for (std::size_t type = 0; type < type_counts.size(); ++type) {
    auto alone = static_cast<std::int64_t>(type_counts[type]);
    for (TypeSet set = 0; set < set_counts.size(); ++set) alone -= (set >> type & 1) * set_counts[set];
    set_counts[TypeSet{1} << type] = alone;
  }
}

std::string set_name(TypeSet set, const std::vector<std::string>& types) {
  std::string name;
  for (const TypeIndex type : alphabetical_order(types)) {
    if ((set >> type & 1) != 0) name += (name.empty() ? "" : "+") + types[type];
  }
  return name;
}

}  // namespace compclust

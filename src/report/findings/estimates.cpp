#include "report/findings/estimates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>

#include "report/runs/linked_types.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {
namespace {

/// Added to a type's count when ranking, so that a handful of points cannot lead by luck.
constexpr double handful_of_points = 10;

ParameterSummary estimate_from(std::vector<double> draws) {
  std::ranges::sort(draws);
  const Interval interval = hpd_interval(draws);
  return {.mean = mean_of(draws),
          .sd = std::sqrt(variance_of(draws)),
          .hpd_low = interval.low,
          .hpd_high = interval.high};
}

std::vector<double> draws_of_pair(const RunSet& runs, TypeIndex a, TypeIndex b) {
  const std::size_t types = runs.pattern().types.size();
  if (types == 2) return pooled(quantity::proper_clusters().in(runs.chains()));
  std::vector<double> counts;
  for (const ChainDraws& chain : runs.chains()) {
    for (std::size_t at = type_pair_index(std::min(a, b), std::max(a, b)); at < chain.type_pair_counts.size();
         at += type_pair_index(0, types))
      counts.push_back(chain.type_pair_counts[at]);
  }
  return counts;
}

}  // namespace

std::vector<Partnership> closest_partnerships(const RunSet& runs, std::size_t most) {
  const std::vector<std::uint64_t>& points = runs.pattern().type_counts;
  std::vector<std::pair<double, std::pair<TypeIndex, TypeIndex>>> ranked;
  for (std::size_t b = 1; b < points.size() && runs.total_draws() > 0; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      const std::pair<TypeIndex, TypeIndex> pair = points[a] <= points[b] ? std::pair(a, b) : std::pair(b, a);
      const double clusters = mean_of(draws_of_pair(runs, pair.first, pair.second));
      if (!std::isnan(clusters))
        ranked.emplace_back(-clusters / (static_cast<double>(points[pair.first]) + handful_of_points), pair);
    }
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(most, ranked.size()));
  std::vector<Partnership> closest;
  closest.reserve(ranked.size());
  for (const auto& [rank, pair] : ranked)
    closest.push_back({pair.first, pair.second, estimate_from(draws_of_pair(runs, pair.first, pair.second))});
  return closest;
}

std::optional<ParameterSummary> sigma_of_linked_types(const RunSet& runs) {
  const std::vector<bool> linked = linked_types(runs);
  const auto count = std::ranges::count(linked, true);
  if (runs.header().priors.spread != Spread::by_type || count == 0 || count == std::ssize(linked)) return {};
  std::vector<double> draws;
  for (const ChainDraws& chain : runs.chains()) {
    for (std::span<const double> rest = chain["sigma_by_type"]; !rest.empty();
         rest = rest.subspan(linked.size())) {
      double squares = 0;
      for (std::size_t type = 0; type < linked.size(); ++type)
        squares += linked[type] ? rest[type] * rest[type] : 0;
      draws.push_back(std::sqrt(squares / static_cast<double>(count)));
    }
  }
  return estimate_from(std::move(draws));
}

std::vector<ParameterSummary> offsets_against(const RunSet& runs, TypeIndex origin, TypeIndex type) {
  std::vector<ParameterSummary> offsets;
  for (const char* axis : {"offset_x", "offset_y", "offset_z"}) {
    std::vector<double> draws = draws_between(runs, axis, type, origin, std::minus());
    if (type != origin && !draws.empty()) offsets.push_back(estimate_from(std::move(draws)));
  }
  return offsets;
}

ScatterEstimates scatter_estimates(const RunSet& runs) {
  std::map<std::string, ParameterSummary> by_name;
  for (const Quantity& parameter : quantity::scatter_parameters(runs.header()))
    by_name[parameter.name] = estimate_from(pooled(parameter.in(runs.chains())));
  const auto named = [&](const std::string& name) {
    return by_name.contains(name) ? std::optional(by_name[name]) : std::nullopt;
  };
  ScatterEstimates estimates{.sigma_z = named("sigma_z")};
  const std::vector<std::string>& types = runs.pattern().types;
  const std::vector<bool> linked = linked_types(runs);
  const TypeIndex first = alphabetical_order(types).front();
  for (std::size_t at = 0; at < types.size() && !by_name.empty(); ++at) {
    const auto index = static_cast<TypeIndex>(at);
    if (!linked[at]) {
      estimates.unlinked.push_back(index);
      continue;
    }
    const std::string& type = types[at];
    TypeScatter& own = estimates.types.emplace_back(TypeScatter{index});
    // Two types always share one spread.
    if (types.size() > 2) own = {index, named("sigma[" + type + ']'), named("sigma_z[" + type + ']')};
    own.offsets = offsets_against(runs, first, index);
  }
  return estimates;
}

}  // namespace compclust

#include "report/page/type_data.hpp"

#include <algorithm>
#include <set>

#include "report/findings/estimates.hpp"
#include "report/runs/sets.hpp"

namespace compclust {
namespace {

constexpr std::size_t plotted_sets = 28;
constexpr std::size_t plotted_types = 30;

/// The commonest that fit, with room kept for clusters however many types have more lone points.
std::vector<const SetCount*> sets_to_plot(const std::vector<SetCount>& sets, std::set<TypeIndex>& types) {
  std::vector<const SetCount*> plotted;
  const auto add = [&](bool lone, std::size_t most) {
    for (const SetCount& set : sets) {
      if (plotted.size() == most || (set.clusters < 0.05 && sets.size() > plotted_sets)) return;
      if ((set.types.size() == 1) != lone) continue;
      const auto new_types =
          std::ranges::count_if(set.types, [&](TypeIndex type) { return !types.contains(type); });
      if (types.size() + new_types > plotted_types) continue;
      types.insert(set.types.begin(), set.types.end());
      plotted.push_back(&set);
    }
  };
  add(false, plotted_sets - 8);
  add(true, plotted_sets);
  std::ranges::sort(plotted);
  return plotted;
}

ResultJson estimate_data(const std::optional<ParameterSummary>& estimate) {
  if (!estimate) return nullptr;
  return {{"mean", estimate->mean}, {"low", estimate->hpd_low}, {"high", estimate->hpd_high}};
}

}  // namespace

ResultJson sets_data(const RunSet& runs) {
  if (runs.total_draws() == 0) return nullptr;
  const PatternSets found = sets_in(runs);
  std::set<TypeIndex> types;
  double left_out = runs.pattern().point_count;
  ResultJson data = {{"warnings", set_warnings(found.evidence)}};
  for (const SetCount* set : sets_to_plot(found.sets, types)) {
    data["sets"].push_back({{"types", set->types},
                            {"clusters", set->clusters},
                            {"low", set->interval.low},
                            {"high", set->interval.high}});
    left_out -= set->clusters * static_cast<double>(set->types.size());
  }
  if (types.empty()) return nullptr;
  std::vector<double> lone(runs.pattern().types.size());
  for (const SetCount& set : found.sets) {
    if (set.types.size() == 1) lone[set.types.front()] = set.clusters;
  }
  for (const TypeIndex type : types) data["types"].push_back({{"type", type}, {"lone", lone[type]}});
  data["pointsLeftOut"] = left_out;
  return data;
}

ResultJson scatter_data(const RunSet& runs) {
  if (runs.total_draws() == 0) return nullptr;
  ResultJson types = ResultJson::array();
  for (const TypeScatter& own : scatter_estimates(runs).types) {
    ResultJson offsets = ResultJson::array();
    for (const ParameterSummary& offset : own.offsets) offsets.push_back(estimate_data(offset));
    types.push_back({{"type", own.type},
                     {"sigma", estimate_data(own.sigma)},
                     {"sigmaZ", estimate_data(own.sigma_z)},
                     {"offsets", offsets}});
  }
  return {{"zUnit", runs.pattern().z_unit}, {"types", types}};
}

}  // namespace compclust

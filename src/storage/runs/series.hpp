#pragma once

#include <array>
#include <string>

#include "model/model.hpp"
#include "storage/runs/run_record.hpp"

namespace compclust {

/// A member of ChainDraws, as the run file holds it.
struct StoredSeries {
  std::string path;
  const char* row_axis = nullptr;  ///< None for one value a draw.
  std::size_t row_length = 1;
};

inline constexpr const char* type_pair_draws_path = "type_pairs/draw";

/// Whether convergence_evidence() reads it.
inline bool bears_on_convergence(const StoredSeries& series) {
  return series.path.starts_with("posterior/") && series.path != "posterior/Y";
}

/// Calls visit(its place, a function that takes it from any ChainDraws) for each series of a run.
void for_each_series(const RunHeader& header, auto visit) {
  const std::size_t types = header.pattern.types.size();
  const auto member = [&](const StoredSeries& place, auto ChainDraws::*series) {
    visit(
        place, [series](auto& draws) -> auto& { return draws.*series; });
  };
  const Parameters blank = blank_parameters(header.priors);
  for_each_parameter(blank, [&](Variable variable, std::span<const double> values) {
    constexpr std::array<const char*, 4> axes{nullptr, "size", "type", "type"};
    if (!variable.is_kept()) return;
    visit(
        StoredSeries{std::string("posterior/") + variable.name,
                     axes[static_cast<std::size_t>(variable.shape)], values.size()},
        [variable](auto& draws) -> auto& { return draws[variable.name]; });
  });
  member({"posterior/n_clusters"}, &ChainDraws::n_clusters);
  member({"posterior/Y", "size", types}, &ChainDraws::y);
  if (!blank.log_marks.empty())
    member({"posterior/N", "set", blank.log_marks.size() - 1}, &ChainDraws::set_counts);
  member({"sample_stats/lp"}, &ChainDraws::log_posterior);
  member({"sample_stats/acceptance_rate"}, &ChainDraws::acceptance_rate);
  member({"sample_stats/reference_distance"}, &ChainDraws::reference_distance);
  member({"sample_stats/partition_summary", "pair_class", partition_summary_size},
         &ChainDraws::partition_summary);
  member({type_pair_draws_path}, &ChainDraws::type_pair_draws);
  member({"type_pairs/count", "pair", type_pair_index(0, types)}, &ChainDraws::type_pair_counts);
}

}  // namespace compclust

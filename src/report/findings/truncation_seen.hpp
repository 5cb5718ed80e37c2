#pragma once

#include <cstdint>
#include <string>

#include "analysis/checks/checks.hpp"
#include "compclust/analysis/parameter_summary.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// What r_max cuts off, judged by the links that come close to it. Links are counted by their probabilities.
struct Truncation {
  double share = undefined;  ///< Of the pairs within clusters, those that r_max rules out.
  double lost_links = 0;
  double outer_links = 0;   ///< Those within about 0.7 σ of r_max.
  bool is_pressed = false;  ///< Whether they are clearly more than an ample radius would have.
  double radius_to_try = 0;
  /// Points that are probably alone, and whose own error may put a partner beyond r_max.
  std::uint64_t vague_points = 0;
  double radius_for_vague_points = 0;
};

/// `fitted` and `sigma` are those of `runs`.
Truncation judge_truncation(const RunSet& runs, const FittedPattern& fitted, const ParameterSummary& sigma);

/// For a truncation that is_pressed.
std::string truncation_warning(const RunSet& runs, const Truncation& truncation,
                               const ParameterSummary& sigma);

std::string vague_points_warning(const RunSet& runs, const Truncation& truncation);

}  // namespace compclust

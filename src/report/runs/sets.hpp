#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "analysis/series.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// The clusters that hold exactly these types. Those of one type are its lone points.
struct SetCount {
  std::vector<TypeIndex> types;  ///< Rising.
  double clusters = 0;           ///< The posterior mean.
  Interval interval;             ///< The shortest that holds 95 % of the draws.
};

/// What some counts of sets rest on.
struct SetEvidence {
  /// 0 for a run that did not count its sets: the means then come from its clusters, with no interval.
  std::uint64_t draws = 0;
  double missing_share = 0;  ///< Of the points: those in sets so rare that the run dropped them.
};

struct PatternSets {
  std::vector<SetCount> sets;  ///< The commonest first. Among few types, even those that never occurred.
  SetEvidence evidence;
};

/// There must be a draw.
PatternSets sets_in(const RunSet& runs);

/// For each group, the sets that occurred in it, the commonest first.
SetEvidence for_each_groups_sets(const RunSet& runs,
                                 const std::function<void(GroupIndex, const std::vector<SetCount>&)>& visit);

/// What the reader of such counts should know.
std::vector<std::string> set_warnings(const SetEvidence& evidence);

}  // namespace compclust

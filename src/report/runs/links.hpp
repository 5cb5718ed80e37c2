#pragma once

#include <cstdint>
#include <vector>

#include "analysis/best_partition.hpp"
#include "analysis/series.hpp"
#include "report/runs/run_set.hpp"

// Both functions hold one piece of each file at a time.

namespace compclust {

/// Every pair that shared a cluster in some draw, by a and then b.
void for_each_link(const RunSet& runs, const LinkVisitor& visit);

struct LinkAgreement {
  std::uint64_t links = 0;
  /// The paper's D: the most that two chains differ on a link's probability. Undefined for one chain.
  double disagreement = undefined;
};

LinkAgreement compare_links(const RunSet& runs);

}  // namespace compclust

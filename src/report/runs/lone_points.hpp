#pragma once

#include <cstddef>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

/// Each point's probability of being alone. The runs must outlive this.
class LoneProbabilities {
 public:
  explicit LoneProbabilities(const RunSet& runs);

  /// NaN before the first draw.
  [[nodiscard]] std::vector<double> of_piece(std::size_t piece) const;

 private:
  const RunSet* runs_;
  std::vector<double> estimates_;  ///< For every point, where a file is too old to have counted them.
};

}  // namespace compclust

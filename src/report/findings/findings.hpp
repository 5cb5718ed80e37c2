#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/association.hpp"
#include "report/findings/warnings.hpp"

namespace compclust {

struct ClusterMember {
  PointNumber number = 0;
  Point point;
  std::string name;  ///< Empty when it has none.
};

struct SupportedCluster {
  double probability = 0;
  double diameter = 0;
  std::vector<ClusterMember> members;
};

/// What the summary and the report both say.
struct Findings {
  Diagnosis diagnosis;
  Warnings warnings;
  ParameterSummary p1;
  ParameterSummary clustered_points;
  ParameterSummary proper_clusters;        ///< Those of two or more.
  std::vector<double> mean_y;              ///< By size minus one.
  std::vector<Association> associations;   ///< Every pair, the highest relative to its null first.
  std::vector<SupportedCluster> clusters;  ///< The likeliest few.
  std::size_t likely_clusters = 0;         ///< All with a probability above 1/2.

  /// 1, 2 and every size that holds a noticeable number of points.
  [[nodiscard]] std::vector<std::size_t> common_sizes() const;
};

/// What p[s] is a share of: "clusters", or "points" under the Dirichlet-multinomial prior.
std::string_view p_denominator(const Priors& priors);

Findings gather_findings(const RunSet& runs, std::size_t most_clusters);

/// Its name, with its type where the name does not show it; "Burton #17" where the name says no more.
std::string member_label(const ClusterMember& member, const PatternInfo& pattern);

}  // namespace compclust

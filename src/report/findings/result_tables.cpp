#include "report/findings/result_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "report/findings/wording.hpp"
#include "storage/runs/quantity.hpp"

namespace compclust {

TextTable cluster_table(const PatternInfo& pattern, const Findings& findings) {
  TextTable table{{"probability", "across", "members"}, {}, 2};
  for (const SupportedCluster& cluster : findings.clusters) {
    std::string members;
    for (const ClusterMember& member : cluster.members) {
      members += (members.empty() ? "" : " + ") + member_label(member, pattern);
    }
    table.rows.push_back(
        {percent(cluster.probability), with_unit(to_digits(cluster.diameter, 2), pattern.unit), members});
  }
  return table;
}

TextTable association_table(const PatternInfo& pattern, const Findings& findings, std::size_t most) {
  TextTable table{{"times chance", "95 % interval", "clusters", "stands out", "types"}, {}, 4};
  if (pattern.types.size() < 3 || !findings.diagnosis.clustering_is_evident) return table;
  for (const bool clear : {true, false}) {
    for (const Association& pair : findings.associations) {
      if (table.rows.size() == most) return table;
      if (exceeds_chance(pair, findings.associations.size()) != clear || !(pair.relative_to_null > 0))
        continue;
      table.rows.push_back({fmt::format("{:.2f}", pair.relative_to_null),
                            fmt::format("{:.1f} to {:.1f}", pair.interval.low, pair.interval.high),
                            fmt::format("{:.1f}", pair.clusters), clear ? "yes" : "no",
                            pattern.types[pair.a] + " + " + pattern.types[pair.b]});
    }
  }
  return table;
}

TextTable parameter_table(const RunSet& runs, const Findings& findings) {
  TextTable table{{"", "mean", "sd", "95 % HPD interval", "MCSE", "R-hat", "bulk ESS", "tail ESS"}, {}, 0};
  const bool has_lambda = runs.header().priors.partition == PartitionPrior::poisson;
  const std::string& unit = runs.pattern().unit;
  std::vector<Quantity> parameters = quantity::paper_parameters(runs.header(), findings.common_sizes());
  std::ranges::move(quantity::scatter_parameters(runs.header()), std::back_inserter(parameters));
  for (const Quantity& parameter : parameters) {
    if (runs.total_draws() == 0 || (parameter.name == "lambda" && !has_lambda)) continue;
    const ParameterSummary summary = summarise(parameter.in(runs.chains()));
    const RoundedEstimate estimate = rounded(summary);
    const std::string name =
        parameter.name == "sigma" && !unit.empty() ? "sigma (" + unit + ")" : parameter.name;
    if (summary.sd == 0) {
      table.rows.push_back({name, estimate.mean, "0", "constant", "", "", "", ""});
      continue;
    }
    table.rows.push_back(
        {name, estimate.mean, to_digits(summary.sd, 2), estimate.low + " to " + estimate.high,
         to_digits(summary.mcse, 2),
         std::isfinite(summary.r_hat) ? fmt::format("{:.3f}", summary.r_hat) : rounded(summary.r_hat),
         whole(summary.ess_bulk), whole(summary.ess_tail)});
  }
  return table;
}

}  // namespace compclust

#pragma once

#include <string>
#include <utility>
#include <vector>

#include "analysis/checks/checks.hpp"
#include "report/runs/run_set.hpp"

namespace compclust {

/// One check of the model, as results give it.
struct CheckOutcome {
  std::string name;
  Passed passed;
  std::string seen;      ///< A sentence.
  std::string remedy{};  ///< Only where it fails.
  std::vector<TypeIndex> types{};
  std::vector<std::pair<std::string, double>> figures{};

  [[nodiscard]] std::string sentences() const { return remedy.empty() ? seen : seen + " " + remedy; }
};

/// labels, missed, sets, spread and offsets.
std::vector<CheckOutcome> check_outcomes(const RunSet& runs, const ModelChecks& checks);

/// Which checks fail, or that none does, in one sentence. Empty when none applies.
std::string describe_model_checks(const RunSet& runs, const ModelChecks& checks);

}  // namespace compclust

#include "report/findings/warnings.hpp"

#include <algorithm>

#include "report/findings/check_outcomes.hpp"

namespace compclust {

Warnings all_warnings(const RunSet& runs, const Diagnosis& diagnosis) {
  Warnings all;
  const auto add = [&all](const Warnings& more) {
    for (const std::string& warning : more) {
      if (std::ranges::find(all, warning) == all.end()) all.push_back(warning);
    }
  };
  add(progress_warnings(runs));
  if (runs.total_draws() > 0) {
    add(mixing_warnings(runs, diagnosis));
    for (const CheckOutcome& check : check_outcomes(runs, diagnosis.checks)) {
      if (check.passed == false) add({check.sentences()});
    }
    add(model_warnings(runs, diagnosis));
  }
  for (const RunReader& file : runs.files()) add(file.header().warnings);
  return all;
}

std::vector<std::string> run_warnings(const std::filesystem::path& path) {
  const RunSet runs({path});
  return all_warnings(runs, diagnose(runs));
}

}  // namespace compclust

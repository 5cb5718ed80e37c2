#pragma once

#include <string>
#include <vector>

#include "report/findings/findings.hpp"

namespace compclust {

struct Answer {
  std::string question;
  std::string headline;  ///< One short sentence.
  std::string detail;
};

/// The paper's five questions in plain words; none before the first draw.
std::vector<Answer> five_answers(const RunSet& runs, const Findings& findings);

}  // namespace compclust

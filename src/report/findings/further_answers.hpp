#pragma once

#include <vector>

#include "report/findings/answers.hpp"

namespace compclust {

/// The five answers. Where clustering is evident, then also how many points have a partner, and what the
/// model has learnt of each type's spread, of z and of the offsets.
std::vector<Answer> all_answers(const RunSet& runs, const Findings& findings);

}  // namespace compclust

#pragma once

#include "report/findings/diagnosis.hpp"
#include "report/json.hpp"

namespace compclust {

/// CheckData in assets/check_figures.js; null before the first draw.
ResultJson check_data(const RunSet& runs, const Diagnosis& diagnosis);

}  // namespace compclust

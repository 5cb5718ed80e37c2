#pragma once

#include "report/findings/findings.hpp"
#include "report/json.hpp"

namespace compclust {

/// What the figures of the posterior and of the chains plot, as ChartData in assets/data.js. Its size is
/// bounded.
ResultJson chart_data(const RunSet& runs, const Findings& findings);

}  // namespace compclust

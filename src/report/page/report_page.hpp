#pragma once

#include <optional>
#include <string>

#include "report/runs/run_set.hpp"

namespace compclust {

struct PageOptions {
  std::string title;                  ///< Empty: from the run file's name.
  std::optional<std::string> kcross;  ///< What `kcross --json` wrote for the same points.
};

/// One HTML document that needs nothing else.
std::string report_page(const RunSet& runs, const PageOptions& options);

}  // namespace compclust

#pragma once

#include <cstddef>
#include <string>

#include "report/runs/run_set.hpp"

namespace compclust {

inline constexpr std::size_t default_listed_clusters = 10;

/// The warnings, the five answers and the figures behind them, for a terminal.
std::string summary_text(const RunSet& runs, std::size_t listed_clusters = default_listed_clusters);

/// The same and more, for scripts; docs/results.md lists the members.
std::string summary_json(const RunSet& runs, std::size_t listed_clusters = default_listed_clusters);

}  // namespace compclust

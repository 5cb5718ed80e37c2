#pragma once

#include <string>
#include <vector>

#include "report/export/table_writer.hpp"
#include "report/runs/run_set.hpp"

// The tables of the sets of types. Each returns what its reader should be warned of.

namespace compclust {

std::vector<std::string> write_sets(const RunSet& runs, TableWriter& table);
/// Throws InputError unless the points are grouped.
std::vector<std::string> write_groups(const RunSet& runs, TableWriter& table);

}  // namespace compclust

#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "report/runs/run_set.hpp"

namespace compclust {

struct ExportRequest {
  std::string table;
  std::filesystem::path output = "-";  ///< CSV, unless it ends in .geojson, .json or .gpkg.
  std::optional<double> min_probability;
};

/// Writes one table, and returns what its reader should be warned of.
std::vector<std::string> export_table(const RunSet& runs, const ExportRequest& request);

/// Throws InputError unless there is a table of this name.
void require_table(const std::string& name);

}  // namespace compclust

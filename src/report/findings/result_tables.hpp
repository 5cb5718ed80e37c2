#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/findings/findings.hpp"

// The tables that the summary and the report both show.

namespace compclust {

struct TextTable {
  std::vector<std::string> head;
  std::vector<std::vector<std::string>> rows;
  std::size_t text_column = 0;  ///< The others hold numbers.
};

TextTable cluster_table(const PatternInfo& pattern, const Findings& findings);

/// The pairs of types that stand out from chance, and then the strongest of the others. Empty when there is
/// nothing to compare.
TextTable association_table(const PatternInfo& pattern, const Findings& findings, std::size_t most);

/// For the sizes of cluster that occur.
TextTable parameter_table(const RunSet& runs, const Findings& findings);

}  // namespace compclust

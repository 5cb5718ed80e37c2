#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input/input_options.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// What became of the records of one type.
struct TypeStatisticsDelta {
  std::string type;
  std::uint64_t records = 0;
  std::uint64_t imprecise = 0;
  std::uint64_t merged_by_mark = 0;  ///< How many fewer there were after that.
  std::uint64_t merged_by_distance = 0;
};

/// How the input was read.
struct Reading {
  std::string files;  ///< Lines of text.
  std::vector<TypeStatisticsDelta> types;
  std::optional<std::pair<double, double>> errors;  ///< The least and the largest, in the pattern's unit.
  std::optional<std::pair<double, double>> z_errors;
};

/// What was understood, as lines of text. The table of types follows Table 2 of Zanella (2015).
std::string account_of(const Reading& reading, const PatternInfo& pattern, const InputOptions& options);

}  // namespace compclust

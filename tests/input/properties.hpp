#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <string>
#include <utility>
#include <vector>

#include "input/points/position_names.hpp"
#include "input/points/read_records.hpp"
#include "input/table/read_table.hpp"

// What the property tests of the parsers share.

namespace compclust {

/// RapidCheck with a fixed seed and `cases` cases, whatever the environment says.
template <class Property>
void expect_property(int cases, Property property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = cases;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << result;
}

inline int any_from(int low, int high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

inline std::string any_of(const std::vector<std::string>& choices) {
  return choices[any_from(0, static_cast<int>(choices.size()) - 1)];
}

inline Records records_in(const std::string& bytes, const InputOptions& options = {}) {
  std::vector<Table> tables;
  tables.push_back(parse_table(
      bytes, "t.csv", [](const Fields& row) { return names_positions(row, {}); }, options.format));
  return records_of(std::move(tables), {}, options);
}

inline std::string with_any_damage(std::string text) {
  for (int count = any_from(1, 4); count > 0 && !text.empty(); --count) {
    text.replace(any_from(0, static_cast<int>(text.size()) - 1), any_from(0, 3),
                 any_of({"", "\"", ",", "\n", " ", "#", "-", "1e999", "NaN", "\xFF", std::string(1, '\0')}));
  }
  return text;
}

}  // namespace compclust

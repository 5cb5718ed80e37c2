#include "input/points/row_conditions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "compclust/error.hpp"
#include "input/points/decimal_mark.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct RowCondition {
  std::string text;
  std::size_t column = 0;
  std::string comparison;
  Fields values;  ///< Folded. Any of several may be equal.
  std::vector<double> numbers;
  char decimal_mark = '.';
};

/// "2024-03" or "2024-03-31", perhaps with a time: these sort as text.
bool is_iso_date(std::string_view text) {
  return text.size() >= 7 && std::ranges::all_of(text.substr(0, 4), is_digit) && text[4] == '-' &&
         is_digit(text[5]) && is_digit(text[6]);
}

template <class Value>
bool compares(const Value& cell, std::string_view comparison, const Value& bound) {
  return cell == bound ? comparison.ends_with('=') : (cell < bound) == comparison.starts_with('<');
}

std::string some_values(const Table& table, std::size_t column) {
  constexpr std::size_t shown = 8;
  std::set<std::string_view> seen;
  for (std::size_t row = 0; row < table.rows() && seen.size() <= shown; ++row)
    seen.insert(table.cell(row, column));
  const bool has_more = seen.size() > shown;
  if (has_more) seen.erase(std::prev(seen.end()));
  return fmt::format("{} has {}{}", in_quotes(table.header[column]), has_more ? "values such as " : "",
                     listed_in_quotes({seen.begin(), seen.end()}));
}

RowCondition parse_condition(const Table& table, const std::string& text) {
  // A heading may hold such a sign itself, so the condition is cut where a column's name ends.
  constexpr std::string_view signs = "=!<>";
  const std::size_t first = text.find_first_of(signs, 1);
  std::size_t at = first;
  const auto names_column = [&](std::size_t end) {
    return std::ranges::any_of(table.header, [&](const std::string& heading) {
      return folded(heading) == folded(text.substr(0, end));
    });
  };
  while (at != std::string::npos && !names_column(at)) at = text.find_first_of(signs, at + 1);
  at = std::min(at == std::string::npos ? first : at, text.size());
  RowCondition condition;
  condition.text = text;
  condition.comparison = text.substr(at, at + 1 < text.size() && text[at + 1] == '=' ? 2 : 1);
  const std::string value(trimmed(text.substr(at + condition.comparison.size())));
  const bool is_equality = is_among(" = == != ", condition.comparison);
  if (!is_among(" = == != < <= > >= ", condition.comparison) || value.find_first_of("=<>") == 0) {
    throw InputError(fmt::format(
        "--where {} is no condition; write a column, one of = != < <= > >= and a value, in quotes for the "
        "shell, as in \"quality>20\"",
        in_quotes(text)));
  }
  condition.column = table.column(trimmed(std::string_view(text).substr(0, at)));
  Fields values = is_equality ? split_list(value) : Fields();
  values.push_back(value);
  for (const std::string& each : values) {
    condition.values.push_back(folded(each));
    if (const std::optional<double> number = parse_plain_number(each)) condition.numbers.push_back(*number);
  }
  if (!is_equality && condition.numbers.empty() && !is_iso_date(value)) {
    throw InputError(
        fmt::format("--where {} compares with {}; give a number such as 2.5, or a date such as 2024-03-31",
                    in_quotes(text), in_quotes(value)));
  }
  return condition;
}

bool meets_condition(const RowCondition& condition, const Table& table, std::size_t row) {
  const std::string_view cell = table.cell(row, condition.column);
  const std::string& comparison = condition.comparison;
  const double number = condition.numbers.empty()
                            ? NAN
                            : table.number(row, condition.column, condition.decimal_mark).value_or(NAN);
  if (comparison.starts_with('=') || comparison == "!=") {
    // Long identifiers differ in digits that a double lacks.
    constexpr double exact = 0x1p53;
    const bool is_equal = (std::abs(number) < exact && std::ranges::count(condition.numbers, number) > 0) ||
                          std::ranges::count(condition.values, folded(cell)) > 0;
    return is_equal != (comparison == "!=");
  }
  if (is_missing(cell)) return false;
  if (!std::isnan(number)) return compares(number, comparison, condition.numbers.front());
  const std::string& date = condition.values.front();
  if (condition.numbers.empty() && is_iso_date(cell))
    return compares(folded(cell.substr(0, date.size())), comparison, date);
  throw InputError(fmt::format(
      "{}: {} in column {} is not a {}, which --where {} needs; correct it, or write NA", table.where(row),
      in_quotes(cell), in_quotes(table.header[condition.column]),
      condition.numbers.empty() ? "date such as 2024-03-31" : "number", in_quotes(condition.text)));
}

}  // namespace

std::string keep_wanted_rows(Table& table, const InputOptions& options, std::vector<std::string>& notes) {
  if (options.where.empty()) return "";
  std::vector<RowCondition> conditions;
  std::string values;
  for (const std::string& text : options.where) {
    RowCondition& condition = conditions.emplace_back(parse_condition(table, text));
    if (!condition.numbers.empty())
      condition.decimal_mark = decimal_mark_of(table, {condition.column}, options.format.decimal, notes);
    values += (values.empty() ? "" : "; ") + some_values(table, condition.column);
  }
  const std::size_t before = table.rows();
  table.keep_rows([&](std::size_t row) {
    return std::ranges::all_of(conditions,
                               [&](const RowCondition& each) { return meets_condition(each, table, row); });
  });
  notes.push_back(
      fmt::format("Of the {} of {}, --where kept {}.", count_of(before, "row"), table.source, table.rows()));
  return values;
}

}  // namespace compclust

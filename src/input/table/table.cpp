#include "input/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/input_limits.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {

void Table::add_row(const Fields& fields, std::size_t line, const std::vector<bool>& are_numbers) {
  const Row added{static_cast<std::uint32_t>(starts_.size() - 1), static_cast<std::uint32_t>(fields.size()),
                  static_cast<std::uint32_t>(line)};
  for (std::size_t column = 0; column < fields.size(); ++column) {
    const std::string_view text = trimmed(fields[column]);
    bool is_number = column < are_numbers.size() && are_numbers[column];
    const bool may_repeat = (text == "\"" || text == "〃") && !rows_.empty();
    const std::string_view above = may_repeat ? cell(rows_.size() - 1, column) : "";
    if (above.empty() || above == text || above.size() > limits::ditto_bytes) {
      text_ += text;
    } else {
      is_number = stores_number(rows_.size() - 1, column);
      text_ += std::string(above);
      ++ditto_marks_;
    }
    if (is_number) {
      are_numbers_.resize(starts_.size());
      are_numbers_.back() = true;
    }
    starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  rows_.push_back(added);
  if (text_.size() + starts_.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw InputError(
        fmt::format("{}: holds over 4 GiB of text; keep only the columns that are needed", source));
  }
}

void Table::keep_rows(const std::function<bool(std::size_t)>& is_kept) {
  std::vector<Row> kept;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (is_kept(row)) kept.push_back(rows_[row]);
  }
  rows_ = std::move(kept);
}

void Table::add_number_columns(const Fields& headings, const std::function<Fields(std::size_t)>& numbers_of) {
  Table wider;
  wider.source = source;
  Fields fields(header.size() + headings.size());
  std::vector<bool> are_numbers(fields.size(), true);
  for (std::size_t row = 0; row < rows(); ++row) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      fields[column] = cell(row, column);
      are_numbers[column] = stores_number(row, column);
    }
    std::ranges::copy(numbers_of(row), fields.data() + header.size());
    wider.add_row(fields, line(row), are_numbers);
  }
  header.insert(header.end(), headings.begin(), headings.end());
  text_ = std::move(wider.text_);
  starts_ = std::move(wider.starts_);
  are_numbers_ = std::move(wider.are_numbers_);
  rows_ = std::move(wider.rows_);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  if (column >= rows_[row].cells) return {};
  const std::size_t at = rows_[row].first_cell + column;
  return std::string_view(text_).substr(starts_[at], starts_[at + 1] - starts_[at]);
}

bool Table::stores_number(std::size_t row, std::size_t column) const {
  const std::size_t at = rows_[row].first_cell + column;
  return (is_features && column < 2) ||
         (column < rows_[row].cells && at < are_numbers_.size() && are_numbers_[at]);
}

std::optional<double> Table::number(std::size_t row, std::size_t column, char decimal_mark) const {
  return parse_number(cell(row, column), stores_number(row, column) ? '.' : decimal_mark);
}

std::vector<std::size_t> Table::columns(std::string_view name) const {
  std::vector<std::size_t> found = columns_named(header, name);
  for (const Fields& other : other_headers) {
    if (found.empty()) found = columns_named(other, name);
  }
  std::erase_if(found, [&](std::size_t column) { return column >= header.size(); });
  return found;
}

std::size_t Table::column(std::string_view name) const {
  const std::vector<std::size_t> found = columns(name);
  if (found.empty()) {
    throw InputError(fmt::format("{}: has no column {}; its columns are {}", source, in_quotes(name),
                                 listed_in_quotes(header)));
  }
  if (found.size() > 1) {
    throw InputError(
        fmt::format("{}: columns {} and {} ({} and {}) both fit {}; name one exactly, or rename one", source,
                    found[0] + 1, found[1] + 1, in_quotes(header[found[0]]), in_quotes(header[found[1]]),
                    in_quotes(name)));
  }
  return found.front();
}

Fields Table::headings(const std::vector<std::size_t>& columns) const {
  Fields chosen;
  for (const std::size_t column : columns) chosen.push_back(header[column]);
  return chosen;
}

std::size_t filled_fields(const Fields& row) {
  return std::ranges::count_if(row, [](const std::string& field) { return !trimmed(field).empty(); });
}

Heading parse_heading(std::string_view text) {
  std::vector<std::string> words = words_of(text);
  Heading heading;
  if (words.size() > 1) heading.unit = known_unit(words.back());
  if (!heading.unit.empty()) {
    words.pop_back();
    if (words.size() > 1 && words.back() == "in") words.pop_back();
  }
  for (const std::string& word : words) heading.key += word;
  return heading;
}

std::vector<std::size_t> columns_named(const Fields& header, std::string_view name) {
  std::vector<std::size_t> found;
  const auto collect = [&](const auto& fits) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      if (fits(header[column])) found.push_back(column);
    }
    return !found.empty();
  };
  if (collect([&](const std::string& text) { return trimmed(text) == trimmed(name); })) return found;
  const std::string lower = folded(name);
  if (collect([&](const std::string& text) { return folded(text) == lower; })) return found;
  const Heading wanted = parse_heading(name);
  collect([&](const std::string& text) {
    const Heading heading = parse_heading(text);
    return !wanted.key.empty() && heading.key == wanted.key &&
           (wanted.unit.empty() || heading.unit == wanted.unit);
  });
  return found;
}

}  // namespace compclust

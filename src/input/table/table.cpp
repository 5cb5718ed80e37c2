#include "input/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "compclust/error.hpp"
#include "input/geo/units.hpp"
#include "input/text/strings.hpp"

namespace compclust {

void Table::add_row(const Fields& fields, std::size_t line) {
  rows_.push_back({static_cast<std::uint32_t>(starts_.size() - 1), static_cast<std::uint32_t>(line)});
  for (const std::string& field : fields) {
    text_ += trimmed(field);
    starts_.push_back(static_cast<std::uint32_t>(text_.size()));
  }
  if (text_.size() + starts_.size() > std::numeric_limits<std::uint32_t>::max()) {
    throw InputError(
        fmt::format("{}: holds over 4 GiB of text; keep only the columns that are needed", source));
  }
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  const std::size_t at = rows_[row].first_cell + column;
  const std::size_t end = row + 1 < rows_.size() ? rows_[row + 1].first_cell : starts_.size() - 1;
  if (at >= end) return {};
  return std::string_view(text_).substr(starts_[at], starts_[at + 1] - starts_[at]);
}

std::size_t Table::column(std::string_view name) const {
  const std::vector<std::size_t> found = columns_named(header, name);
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

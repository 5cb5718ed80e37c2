#include "input/points/header_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/geo/units.hpp"
#include "input/points/column_values.hpp"
#include "input/points/position_names.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

Fields cells_of_row(const Table& table, std::size_t row) {
  Fields cells(table.header.size());
  for (std::size_t column = 0; column < cells.size(); ++column) cells[column] = table.cell(row, column);
  return cells;
}

/// Of "(micron)" or "X in nm".
std::string unit_in(const std::string& cell) {
  const std::vector<std::string> words = words_of(cell);
  return words.size() == 1 ? known_unit(words.front()) : parse_heading(cell).unit;
}

/// A row of data with "unknown" for its position still has a number, or a type that other rows have too.
bool is_row_of_headings(const Table& table, std::size_t row, const PositionColumns& position,
                        std::size_t first_placed) {
  constexpr std::size_t rows_compared = 200;
  const Fields cells = cells_of_row(table, row);
  const auto is_bracketed = [](const std::string& text) {
    return text.empty() || text == "-" || text.front() == '(' || text.front() == '[';
  };
  if (!unit_in(cells[position.x]).empty() && !unit_in(cells[position.y]).empty()) return true;
  if (is_missing(cells[position.x]) || is_missing(cells[position.y]))
    return std::ranges::all_of(cells, is_bracketed);
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (is_missing(cells[column])) continue;
    if (rough_number(cells[column])) return false;
    for (std::size_t below = first_placed; below < std::min(table.rows(), rows_compared); ++below) {
      if (table.cell(below, column) == cells[column] && has_digit(table.cell(below, position.x)))
        return false;
    }
  }
  return true;
}

void adopt_units(const Fields& cells, Fields& header) {
  for (std::size_t column = 0; column < std::min(cells.size(), header.size()); ++column) {
    const std::string unit = unit_in(cells[column]);
    if (!unit.empty() && !header[column].empty() && parse_heading(header[column]).unit.empty())
      header[column] += " [" + unit + "]";
  }
}

}  // namespace

void absorb_header_rows(Table& table, const ColumnOptions& options) {
  constexpr std::size_t most_rows = 8;
  if (table.is_features) return;
  const std::vector<NamedPosition> named = positions_in(table.header, options);
  const std::optional<PositionColumns> position = named.empty() ? box_in(table.header) : named.front();
  if (!position) return;
  const auto is_placed = [&](std::size_t row) {
    return has_digit(table.cell(row, position->x)) || has_digit(table.cell(row, position->y));
  };
  std::size_t first_placed = 0;
  while (first_placed < table.rows() && !is_placed(first_placed)) ++first_placed;
  Fields lines;
  for (std::size_t row = 0; row < std::min(first_placed, most_rows) && first_placed < table.rows(); ++row) {
    if (!is_row_of_headings(table, row, *position, first_placed)) break;
    table.other_headers.push_back(cells_of_row(table, row));
    lines.push_back(std::to_string(table.line(row)));
  }
  if (table.other_headers.empty()) return;
  // They come again where files were joined end to end.
  table.keep_rows([&](std::size_t row) {
    return is_placed(row) || std::ranges::count(table.other_headers, cells_of_row(table, row)) == 0;
  });
  for (const Fields& cells : table.other_headers) adopt_units(cells, table.header);
  if (lines.empty()) return;
  table.notes.push_back(fmt::format("In {}, line{} {} under the header {} taken for more of it.",
                                    table.source, lines.size() == 1 ? "" : "s", listed(lines),
                                    lines.size() == 1 ? "was" : "were"));
}

}  // namespace compclust

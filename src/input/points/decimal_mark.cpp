#include "input/points/decimal_mark.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "compclust/error.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct CellAt {
  std::size_t row;
  std::size_t column;
};

/// What some cells say about one of the two marks.
struct MarkEvidence {
  std::size_t votes = 0;       ///< Cells that are numbers only with this decimal mark.
  bool has_fraction = false;   ///< One of those holds the mark.
  std::optional<CellAt> open;  ///< The first cell that holds the mark and reads both ways.
};

struct DecimalEvidence {
  MarkEvidence point;
  MarkEvidence comma;

  [[nodiscard]] bool is_decisive() const { return point.votes + comma.votes > 0; }
  [[nodiscard]] char favourite() const { return comma.votes > point.votes ? ',' : '.'; }
};

DecimalEvidence weigh_cells(const Table& table, const std::vector<std::size_t>& columns, std::size_t rows) {
  DecimalEvidence evidence;
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::size_t column : columns) {
      const std::string_view text = table.cell(row, column);
      const bool has_point = text.find('.') != std::string_view::npos;
      const bool has_comma = text.find(',') != std::string_view::npos;
      if ((!has_point && !has_comma) || table.stores_number(row, column)) continue;
      const bool fits_point = parse_number(text, '.').has_value();
      const bool fits_comma = parse_number(text, ',').has_value();
      if (fits_point && fits_comma) {
        std::optional<CellAt>& open = (has_point ? evidence.point : evidence.comma).open;
        if (!open) open = CellAt{row, column};
      } else if (fits_point || fits_comma) {
        MarkEvidence& mark = fits_point ? evidence.point : evidence.comma;
        ++mark.votes;
        mark.has_fraction = mark.has_fraction || (fits_point ? has_point : has_comma);
      }
    }
  }
  return evidence;
}

[[noreturn]] void refuse_open_number(const Table& table, CellAt at) {
  const std::string_view text = table.cell(at.row, at.column);
  throw InputError(
      fmt::format("{}: {} in column {} is {} with --decimal point and {} with --decimal comma; "
                  "give the one that is meant",
                  table.where(at.row), in_quotes(text), in_quotes(table.header[at.column]),
                  *parse_number(text, '.'), *parse_number(text, ',')));
}

DecimalEvidence weigh_top_rows(const Table& table) {
  constexpr std::size_t most_cells = 100'000;
  std::vector<std::size_t> all(table.header.size());
  std::iota(all.begin(), all.end(), 0);
  return weigh_cells(table, all, std::min(table.rows(), most_cells / all.size() + 1));
}

}  // namespace

char decimal_mark_of(const Table& table, const std::vector<std::size_t>& columns, const std::string& given,
                     std::vector<std::string>& notes) {
  if (!given.empty()) return given == "comma" ? ',' : '.';
  const DecimalEvidence own = weigh_cells(table, columns, table.rows());
  if (own.is_decisive()) {
    const bool is_point = own.favourite() == '.';
    // Beside "12.5", "1,234" is as likely a slip as a thousand.
    const std::optional<CellAt>& grouped = (is_point ? own.comma : own.point).open;
    if (grouped && (is_point ? own.point : own.comma).has_fraction) refuse_open_number(table, *grouped);
    return own.favourite();
  }
  if (own.point.open && own.comma.open) refuse_open_number(table, *own.comma.open);
  if (!own.point.open && !own.comma.open) return '.';
  const char written = own.comma.open ? ',' : '.';
  if (written == '.' && (table.delimiter == ',' || table.delimiter == 0)) return '.';
  const CellAt open = own.comma.open ? *own.comma.open : *own.point.open;
  const DecimalEvidence others = weigh_top_rows(table);
  if (others.is_decisive() && others.favourite() == written) return written;
  if (others.is_decisive() || (written == ',' && table.delimiter != ';')) refuse_open_number(table, open);
  if (written == '.' && table.delimiter == ';') {
    notes.push_back(
        fmt::format("In {}, {} was read with a decimal point; if it has thousands, give --decimal comma.",
                    table.source, in_quotes(table.cell(open.row, open.column))));
  }
  return written;
}

}  // namespace compclust

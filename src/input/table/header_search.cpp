#include "input/table/header_search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "input/geo/shape_text.hpp"
#include "input/input_limits.hpp"
#include "input/table/row_reader.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// Spaces come last, since they also occur within the fields of the others.
constexpr std::string_view delimiters = "\t;,| ";

/// Gives each line near the top, with all the text after it, until `visit` returns true.
template <class Visit>
void visit_top_lines(TextFrom top, Visit visit) {
  const std::string_view text = top.text;
  std::size_t start = 0;
  for (std::size_t line = 1; line <= limits::lines_above_header + 1 && start <= limits::row_bytes; ++line) {
    if (start >= text.size() || visit(text.substr(start), top.line + line - 1)) return;
    start = std::min(text.find('\n', start), text.size()) + 1;
  }
}

/// Between spaces, "x [nm]" is one heading.
void join_units_to_headings(Fields& names) {
  Fields joined;
  for (std::string& name : names) {
    if (!joined.empty() && (name.starts_with('[') || name.starts_with('('))) {
      joined.back() += ' ' + name;
    } else {
      joined.push_back(std::move(name));
    }
  }
  names = std::move(joined);
}

std::optional<FoundHeader> header_at(std::string_view text, std::size_t line, char delimiter,
                                     Quoting quoting = Quoting::strict) {
  FoundHeader found{{}, RowSplitter(text, delimiter, line, quoting)};
  if (found.body.split_row(found.names) != SplitFault::none) return {};
  if (delimiter == ' ') join_units_to_headings(found.names);
  for (std::string& name : found.names) name = std::string(trimmed(name));
  return found;
}

/// How well the next row bears a header out, from 0 to 3. A title may name the columns too, but is followed
/// by a row of another width or by the real header.
int support_for(const FoundHeader& header, const HeaderTest& is_header) {
  Fields row;
  if (RowReader(header.body, header.names.size()).next(row) == 0) return 1;
  if (is_header(row) && row != header.names) return 0;
  if (row.size() == header.names.size() || row.size() == header.names.size() + 1)
    return row.size() > 1 ? 3 : 2;
  return 1;
}

std::optional<FoundHeader> first_row_of_two(TextFrom top) {
  std::optional<FoundHeader> found;
  for (const std::string_view tried : {delimiters.substr(0, delimiters.size() - 1), std::string_view(" ")}) {
    visit_top_lines(top, [&](std::string_view rest, std::size_t line) {
      for (const char delimiter : tried) {
        found = header_at(rest, line, delimiter);
        if (found && !rest.starts_with('#') && filled_fields(found->names) >= 2) return true;
      }
      found.reset();
      return false;
    });
    if (found) break;
  }
  return found;
}

/// The lines near the top as one delimiter cuts them.
struct TopRows {
  std::vector<FoundHeader> rows;  ///< Without empty ones and comments.
  std::size_t width = 0;          ///< The commonest one above 1.
  std::size_t fitting = 0;        ///< The rows that fit it.

  /// A header has no field for R's row names.
  [[nodiscard]] bool fits(const Fields& row) const {
    return row.size() > 1 && (row.size() == width || row.size() + 1 == width);
  }
};

TopRows top_rows(TextFrom top, char delimiter) {
  constexpr std::size_t rows_compared = 30;
  TopRows cut;
  std::map<std::size_t, std::size_t> widths;
  visit_top_lines(top, [&](std::string_view rest, std::size_t line) {
    if (rest.starts_with('#')) return false;
    std::optional<FoundHeader> row = header_at(rest, line, delimiter);
    if (!row) row = header_at(rest, line, delimiter, Quoting::lenient);
    if (!row || filled_fields(row->names) == 0) return false;
    const std::size_t width = row->names.size();
    if (width > 1 && ++widths[width] >= widths[cut.width]) cut.width = width;
    cut.rows.push_back(std::move(*row));
    return cut.rows.size() == rows_compared;
  });
  cut.fitting = std::ranges::count_if(cut.rows, [&](const FoundHeader& row) { return cut.fits(row.names); });
  return cut;
}

/// By the delimiter that cuts most lines into equally many fields, `least_width` or more.
TopRows steadiest_rows(TextFrom top, std::size_t least_width) {
  TopRows best;
  for (const char delimiter : delimiters) {
    if (delimiter == ' ' && 2 * best.fitting > best.rows.size()) break;
    TopRows cut = top_rows(top, delimiter);
    if (cut.width >= least_width && cut.fitting > best.fitting) best = std::move(cut);
  }
  return best;
}

}  // namespace

std::optional<FoundHeader> find_header(TextFrom top, const HeaderTest& is_header) {
  if (!is_header) return first_row_of_two(top);
  constexpr int full_support = 3;
  std::optional<FoundHeader> best;
  std::vector<Fields> above;
  int best_support = -1;
  int candidates_left = 20;  // Each costs a look ahead.
  visit_top_lines(top, [&](std::string_view rest, std::size_t line) {
    // NumPy's savetxt writes the header as a comment.
    const bool is_comment = rest.starts_with('#') && rest.find_first_of("\t;,|") != 1;
    if (is_comment) rest.remove_prefix(1);
    for (const char delimiter : delimiters) {
      std::optional<FoundHeader> found = header_at(rest, line, delimiter);
      if (!found || !is_header(found->names)) continue;
      // A repeated header must not hide the rows above it.
      if (best && best->names == found->names && best->body.line() <= line) return true;
      const int support = support_for(*found, is_header);
      if (support == 0) above.push_back(found->names);
      const bool is_prose = is_comment && delimiter == ' ' && support < full_support - 1;
      if (support > best_support && !is_prose) {
        best = std::move(found);
        best_support = support;
      }
      if (best_support == full_support || --candidates_left == 0) return true;
    }
    return false;
  });
  if (!best) return {};
  std::erase_if(above, [&](const Fields& names) { return names.size() != best->names.size(); });
  best->others = std::move(above);
  return best;
}

std::optional<FoundHeader> likeliest_header(TextFrom top) {
  const TopRows whole_lines = top_rows(top, '\t');
  if (whole_lines.rows.empty()) return {};
  // The spaces and commas within a lone column of shapes separate nothing.
  const FoundHeader& first = whole_lines.rows.front();
  const bool is_one_name =
      first.names.size() == 1 && first.names[0].find_first_of(delimiters) == std::string::npos;
  if (is_one_name && whole_lines.rows.size() > 1 && begins_like_shape(whole_lines.rows[1].names[0]))
    return first;
  const TopRows steady = steadiest_rows(top, 2);
  std::size_t most_filled = 0;
  for (const FoundHeader& row : steady.rows) {
    if (steady.fits(row.names)) most_filled = std::max(most_filled, filled_fields(row.names));
  }
  // A spreadsheet pads a title to the width of the table.
  for (const FoundHeader& row : steady.rows) {
    if (steady.fits(row.names) && 2 * filled_fields(row.names) > most_filled) return row;
  }
  return first;
}

std::optional<FoundHeader> supplied_header(TextFrom top, Fields names) {
  const TopRows steady = steadiest_rows(top, names.size());
  if (steady.rows.empty() && names.size() > 1) return {};
  names.resize(std::max(names.size(), steady.width));
  const char delimiter = steady.rows.empty() ? '\t' : steady.rows.front().body.delimiter();
  return FoundHeader{std::move(names), RowSplitter(top.text, delimiter, top.line)};
}

}  // namespace compclust

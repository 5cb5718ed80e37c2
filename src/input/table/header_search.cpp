#include "input/table/header_search.hpp"

#include <algorithm>

#include "input/input_limits.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// Spaces come last, since they also occur within the fields of the others.
constexpr std::string_view delimiters = "\t;,| ";

/// Gives each line near the top, with all the text after it, until `visit` returns true.
template <class Visit>
void visit_top_lines(std::string_view text, Visit visit) {
  std::size_t start = 0;
  for (std::size_t line = 1; line <= limits::lines_above_header + 1 && start <= limits::row_bytes; ++line) {
    if (start >= text.size() || visit(text.substr(start), line)) return;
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

std::optional<FoundHeader> header_at(std::string_view text, std::size_t line, char delimiter) {
  FoundHeader found{{}, RowSplitter(text, delimiter, line)};
  if (found.body.split_row(found.names) != SplitFault::none) return {};
  if (delimiter == ' ') join_units_to_headings(found.names);
  for (std::string& name : found.names) name = std::string(trimmed(name));
  return found;
}

/// How well the next row bears a header out, from 0 to 3. A title may name the columns too, but is followed
/// by a row of another width or by the real header.
int support_for(const FoundHeader& header, const HeaderTest& is_header) {
  RowSplitter body = header.body;
  Fields row;
  SplitFault fault = SplitFault::none;
  if (next_row(body, header.names.size(), row, fault) == 0) return 1;
  if (is_header(row) && row != header.names) return 0;
  if (row.size() == header.names.size() || row.size() == header.names.size() + 1)
    return row.size() > 1 ? 3 : 2;
  return 1;
}

std::optional<FoundHeader> first_row_of_two(std::string_view text) {
  std::optional<FoundHeader> found;
  for (const std::string_view tried : {delimiters.substr(0, delimiters.size() - 1), std::string_view(" ")}) {
    visit_top_lines(text, [&](std::string_view rest, std::size_t line) {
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

}  // namespace

std::size_t next_row(RowSplitter& body, std::size_t width, Fields& fields, SplitFault& fault) {
  while (!body.done()) {
    const std::size_t line = body.line();
    const std::string_view text = trimmed(body.peek_line());
    if (text.starts_with('#')) {
      const bool is_row = !text.starts_with("# ") &&
                          RowSplitter(text, body.delimiter()).split_row(fields) == SplitFault::none &&
                          fields.size() == width;
      if (!is_row) {
        body.skip_line();
        continue;
      }
    }
    fault = body.split_row(fields);
    if (fault != SplitFault::none || filled_fields(fields) > 0) return line;
  }
  return 0;
}

std::optional<FoundHeader> find_header(std::string_view text, const HeaderTest& is_header) {
  if (!is_header) return first_row_of_two(text);
  constexpr int full_support = 3;
  std::optional<FoundHeader> best;
  int best_support = -1;
  int candidates_left = 20;  // Each costs a look ahead.
  visit_top_lines(text, [&](std::string_view rest, std::size_t line) {
    // NumPy's savetxt writes the header as a comment.
    if (rest.starts_with('#') && rest.find_first_of("\t;,|") != 1) rest.remove_prefix(1);
    for (const char delimiter : delimiters) {
      std::optional<FoundHeader> found = header_at(rest, line, delimiter);
      if (!found || !is_header(found->names)) continue;
      // A repeated header must not hide the rows above it.
      if (best && best->names == found->names && best->body.line() <= line) return true;
      const int support = support_for(*found, is_header);
      if (support > best_support) best = std::move(found);
      best_support = std::max(best_support, support);
      if (best_support == full_support || --candidates_left == 0) return true;
    }
    return false;
  });
  return best;
}

Fields likeliest_header(std::string_view text) {
  constexpr std::size_t lines_compared = 30;
  Fields widest;
  for (const char delimiter : delimiters) {
    if (delimiter == ' ' && widest.size() > 1) break;
    Fields first;
    std::size_t previous_width = 0;
    visit_top_lines(text, [&](std::string_view rest, std::size_t line) {
      const auto found = header_at(rest, line, delimiter);
      if (!found || rest.starts_with('#')) return false;
      const std::size_t filled = filled_fields(found->names);
      // A row of data may be one field wider than its header.
      if (filled > 0 && (first.size() < 2 || filled > previous_width + 1)) {
        first = found->names;
        previous_width = filled;
      }
      return line >= lines_compared;
    });
    if (first.size() > widest.size()) widest = std::move(first);
  }
  return widest;
}

}  // namespace compclust

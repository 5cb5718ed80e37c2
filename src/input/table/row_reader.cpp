#include "input/table/row_reader.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

bool reads_as_number(std::string_view text) { return parse_number(text, '.') || parse_number(text, ','); }

/// How many numbers of a row have one below them in the other; 0 if as many have text there. Where numbers
/// say nothing, as with grid references, any text with a digit counts as one.
std::size_t numbers_in_step(const Fields& row, const Fields& other) {
  std::size_t in_step = 0;
  std::size_t out_of_step = 0;
  for (const auto counts : {reads_as_number, has_digit}) {
    for (std::size_t column = 0; column < std::min(row.size(), other.size()); ++column) {
      if (counts(row[column]) && !is_missing(other[column]))
        ++(counts(other[column]) ? in_step : out_of_step);
    }
    if (in_step + out_of_step > 0) break;
  }
  return in_step > out_of_step ? in_step : 0;
}

/// A program that was misled by a stray quote in a tab-separated file saves the rows after it as one field.
bool holds_tabbed_rows(std::string_view field, std::size_t width) {
  RowSplitter lines(field, '\t');
  for (lines.skip_line(); !lines.done(); lines.skip_line()) {
    const std::string_view line = lines.peek_line();
    const std::size_t tabs = std::ranges::count(line, '\t');
    if (tabs >= 2 && 4 * (tabs + 1) >= 3 * width && has_digit(line)) return true;
  }
  return false;
}

std::ptrdiff_t brackets_opened(std::string_view text) {
  return std::ranges::count(text, '(') + std::ranges::count(text, '[') - std::ranges::count(text, ')') -
         std::ranges::count(text, ']');
}

/// Where a row has over `width` fields, makes one of each unquoted `c(1, 2)` or `[1, 2]`, as R writes them.
void join_bracketed_fields(Fields& row, std::size_t width, char delimiter) {
  if (row.size() <= width) return;
  // A bracket that has no partner is only text.
  std::vector<std::size_t> last_of(row.size());
  std::vector<std::pair<std::size_t, std::ptrdiff_t>> open;
  for (std::size_t at = 0; at < row.size(); ++at) {
    last_of[at] = at;
    std::ptrdiff_t change = brackets_opened(row[at]);
    if (change > 0) open.emplace_back(at, change);
    while (change < 0 && !open.empty()) {
      auto& [first, count] = open.back();
      last_of[first] = at;
      ++change;
      if (--count == 0) open.pop_back();
    }
  }
  Fields joined;
  for (std::size_t at = 0; at < row.size(); ++at) {
    joined.push_back(row[at]);
    for (const std::size_t last = last_of[at]; at < last;) (joined.back() += delimiter) += row[++at];
  }
  if (joined.size() >= width) row = std::move(joined);
}

}  // namespace

std::size_t RowReader::next(Fields& fields) {
  while (!body_.done() && fault_ == SplitFault::none) {
    if (is_comment(trimmed(body_.peek_line()))) {
      body_.skip_line();
      continue;
    }
    const RowSplitter start = body_;
    fault_ = body_.split_row(fields);
    if (start.peek_line().find('"') != std::string_view::npos) mend_stray_quotes(start, fields);
    if (fault_ != SplitFault::none) return start.line();
    join_bracketed_fields(fields, width_, body_.delimiter());
    if (filled_fields(fields) > 0) return start.line();
  }
  return 0;
}

bool RowReader::is_comment(std::string_view line) const {
  if (!line.starts_with('#')) return false;
  Fields fields;
  return line.starts_with("# ") ||
         RowSplitter(line, body_.delimiter()).split_row(fields) != SplitFault::none ||
         fields.size() != width_;
}

/// No quote reaches beyond the line. With `ignores_quotes`, none hides a delimiter if the row then fits.
Fields RowReader::split_alone(std::string_view line, bool ignores_quotes) const {
  const auto split = [&](Quoting quoting) {
    Fields fields;
    if (RowSplitter(line, body_.delimiter(), 1, quoting).split_row(fields) != SplitFault::none)
      fields.clear();
    while (fields.size() > width_ && trimmed(fields.back()).empty()) fields.pop_back();
    return fields;
  };
  Fields lenient = split(Quoting::lenient);
  if (lenient.size() == width_ || !ignores_quotes) return lenient;
  Fields plain = split(Quoting::none);
  return plain.size() == width_ ? plain : lenient;
}

/// Whether the lines of a quoted field are rows themselves, with numbers where the first has them.
bool RowReader::swallows_rows(std::string_view row, std::size_t fields) const {
  constexpr std::size_t lines_compared = 20;
  RowSplitter lines(row, body_.delimiter());
  const Fields first = split_alone(lines.peek_line(), true);
  const std::size_t whole = std::min(fields, width_);
  const bool is_first_whole = first.size() >= whole;
  for (lines.skip_line(); !lines.done() && lines.line() <= lines_compared;) {
    const Fields other = split_alone(lines.peek_line(), true);
    lines.skip_line();
    if (other.size() > width_ || other.size() < std::min(whole, first.size())) continue;
    // The last line of a field that really is quoted holds the rest of its row.
    if (!is_first_whole && lines.done()) break;
    if (body_.delimiter() == '\t' && first.size() == width_ && other.size() == width_) return true;
    if (numbers_in_step(first, other) >= (is_first_whole ? 1 : 2)) return true;
  }
  return false;
}

void RowReader::mend_stray_quotes(RowSplitter start, Fields& fields) {
  const std::string_view line = start.peek_line();
  const std::string_view row = start.rest().substr(0, start.rest().size() - body_.rest().size());
  const bool is_open = fault_ == SplitFault::open_quote;
  const bool spans_lines = row.size() > line.size() + 1;
  if (!is_open && (fault_ != SplitFault::none || (!spans_lines && fields.size() >= width_))) return;
  // Programs that separate by tabs or bars seldom quote at all.
  const bool is_unquoted = has_loose_quotes_ || body_.delimiter() == '\t' || body_.delimiter() == '|';
  Fields alone = split_alone(line, is_unquoted);
  const bool has_ditto =
      std::ranges::any_of(alone, [](const std::string& text) { return trimmed(text) == "\""; });
  const bool is_stray = is_open       ? !alone.empty() && (is_unquoted || has_ditto)
                        : spans_lines ? swallows_rows(row, fields.size())
                                      : alone.size() == width_;
  const auto holds_rows = [&](const std::string& field) { return holds_tabbed_rows(field, width_); };
  if (!is_stray && !is_open && std::ranges::any_of(fields, holds_rows)) fault_ = SplitFault::swallowed_rows;
  if (!is_stray) return;
  has_loose_quotes_ = true;
  if (!has_ditto) stray_lines_.push_back(std::to_string(start.line()));
  fields = std::move(alone);
  fault_ = SplitFault::none;
  start.skip_line();
  body_ = start;
}

}  // namespace compclust

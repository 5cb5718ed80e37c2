#include "input/table/delimited.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/table/header_search.hpp"
#include "input/table/row_reader.hpp"
#include "input/table/xml_header.hpp"
#include "input/text/encoding.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

const char* delimiter_name(char delimiter) {
  switch (delimiter) {
    case ',':
      return "comma";
    case ';':
      return "semicolon";
    case '\t':
      return "tab";
    case '|':
      return "bar";
    default:
      return "space";
  }
}

void check_split(SplitFault fault, const std::string& source, std::size_t line) {
  switch (fault) {
    case SplitFault::none:
      return;
    case SplitFault::open_quote:
      throw InputError(
          fmt::format("{}:{}: a quote opens a field and is not closed; close it, and double any quote within",
                      source, line));
    case SplitFault::swallowed_rows:
      throw InputError(
          fmt::format("{}:{}: a quoted field holds what look like further rows, with tabs between their "
                      "fields. A stray quote "
                      "in the file that this was saved from may have swallowed them; give that file, or take "
                      "out the tabs",
                      source, line));
    case SplitFault::long_row:
      throw InputError(
          fmt::format("{}:{}: the row is longer than the limit of {} MiB; each point needs a line", source,
                      line, limits::row_bytes / limits::mebibyte));
    case SplitFault::many_columns:
      throw InputError(
          fmt::format("{}:{}: the row has more than the limit of {} fields; each point needs a line", source,
                      line, limits::columns));
  }
}

/// R's write.table gives row names no heading. They are distinct, and whole numbers or text.
bool has_row_names(const RowSplitter& body, std::size_t width) {
  std::unordered_set<std::string> names;
  Fields row;
  if (RowReader(body, width).next(row) == 0 || row.size() <= width) return false;
  bool last_is_filled = false;
  RowReader rows(body, width + 1);
  while (rows.next(row) != 0) {
    if (row.size() != width + 1 || !names.insert(row.front()).second) return false;
    const bool is_fraction = !std::ranges::all_of(row.front(), is_digit) && parse_plain_number(row.front());
    if (is_fraction) return false;
    last_is_filled = last_is_filled || !trimmed(row.back()).empty();
  }
  return last_is_filled;
}

void check_width(Fields& row, const Table& table, std::size_t line) {
  const std::size_t width = table.header.size();
  while (row.size() > width && trimmed(row.back()).empty()) row.pop_back();
  // Only between spaces does a short row leave open which field is missing.
  if (row.size() == width || (row.size() < width && table.delimiter != ' ')) return;
  const char* remedy = row.size() < width       ? "write NA for a missing value"
                       : table.delimiter == ',' ? "put quotes around text or numbers that hold a comma"
                                                : "put quotes around text that holds the separator";
  throw InputError(fmt::format("{}:{}: the row has {} but the {}-separated header has {}; {}", table.source,
                               line, count_of(row.size(), "field"), delimiter_name(table.delimiter), width,
                               remedy));
}

void read_body(const RowSplitter& body, bool may_have_row_names, Table& table) {
  const Fields header = table.header;
  if (may_have_row_names && has_row_names(body, header.size())) {
    table.header.insert(table.header.begin(), "");
    for (Fields& other : table.other_headers) other.insert(other.begin(), "");
    table.notes.push_back(fmt::format(
        "{} has one more field in every row than in its header; the first is taken for R's row names.",
        table.source));
  }
  Fields row;
  Fields hashed_lines;
  RowReader rows(body, table.header.size());
  while (const std::size_t line = rows.next(row)) {
    check_split(rows.fault(), table.source, line);
    const auto same_text = [](const std::string& a, const std::string& b) { return trimmed(a) == b; };
    if (std::ranges::equal(row, header, same_text)) continue;  // Files joined end to end.
    check_width(row, table, line);
    table.add_row(row, line);
    if (row.front().starts_with('#') && !is_missing(row.front()))
      hashed_lines.push_back(std::to_string(line));
  }
  if (const Fields& lines = rows.lines_with_stray_quotes(); !lines.empty()) {
    table.notes.push_back(
        fmt::format("In {}, quotes that are not closed on their line were read as text (line {}).",
                    table.source, listed(lines)));
  }
  if (hashed_lines.empty()) return;
  table.notes.push_back(
      fmt::format("In {}, whole rows that start with # were read as data (line {}); \"# \" starts a comment.",
                  table.source, listed(hashed_lines)));
}

TextFrom below_skipped_lines(std::string_view text, std::size_t count, const std::string& source) {
  RowSplitter lines(text, ',');
  for (std::size_t skipped = 0; skipped < count && !lines.done(); ++skipped) lines.skip_line();
  if (!trimmed(lines.rest()).empty()) return {lines.rest(), lines.line()};
  throw InputError(count == 0
                       ? fmt::format("{}: is empty", source)
                       : fmt::format("{}: has no row after line {}; check --skip-rows", source, count));
}

FoundHeader header_of_names(TextFrom top, const Fields& names, const std::string& source) {
  if (std::optional<FoundHeader> header = supplied_header(top, names)) return std::move(*header);
  throw InputError(
      fmt::format("{}: {} columns are named, but the rows have fewer fields; check --column-names", source,
                  names.size()));
}

}  // namespace

Table parse_delimited(std::string bytes, const std::string& source, const HeaderTest& is_header,
                      const FormatOptions& format) {
  const DecodedText decoded = decode_text(std::move(bytes), source, format.encoding);
  const TextFrom top = below_skipped_lines(decoded.text, format.skip_rows, source);
  const Fields names =
      format.column_names.empty() ? headings_in_xml_comment(top.text) : split_list(format.column_names);
  std::optional<FoundHeader> found =
      names.empty() ? find_header(top, is_header) : header_of_names(top, names, source);
  const bool is_guessed = !found;
  Table table;
  table.source = source;
  if (is_guessed) {
    found = likeliest_header(top);
    const SplitFault fault = RowSplitter(top.text, ',').split_row(table.header);
    if (!found || fault != SplitFault::open_quote) check_split(fault, source, top.line);
    if (!found) return table;
  }
  table.header = std::move(found->names);
  table.other_headers = std::move(found->others);
  table.delimiter = found->body.delimiter();
  table.format = fmt::format("{}-separated, {}", delimiter_name(table.delimiter), decoded.encoding);
  if (decoded.guessed) {
    table.notes.push_back(fmt::format(
        "{} is not UTF-8 and was read as Windows-1252; if accented letters look wrong, give --encoding.",
        source));
  }
  try {
    read_body(found->body, names.empty(), table);
  } catch (const InputError& error) {
    if (!is_guessed) throw;
    table.fault = error.what();
  }
  return table;
}

}  // namespace compclust

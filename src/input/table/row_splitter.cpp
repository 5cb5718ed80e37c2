#include "input/table/row_splitter.hpp"

#include <algorithm>

#include "input/input_limits.hpp"
#include "input/text/strings.hpp"

namespace compclust {

void RowSplitter::skip_line() {
  rest_.remove_prefix(std::min(rest_.size(), peek_line().size() + 1));
  ++line_;
}

SplitFault RowSplitter::split_row(Fields& fields) {
  // Looking no further than the limit keeps an open quote or a huge line cheap.
  const std::string_view all = rest_;
  rest_ = all.substr(0, limits::row_bytes + 1);
  SplitFault fault = split_fields(fields);
  const std::string_view row = all.substr(0, rest_.data() - all.data());
  if (fault == SplitFault::none && row.size() > limits::row_bytes) fault = SplitFault::long_row;
  line_ += std::ranges::count(row, '\n');
  rest_ = all.substr(fault == SplitFault::none ? row.size() : all.size());

  // A spreadsheet that took a whole line for one cell saves it in quotes.
  if (fault == SplitFault::none && fields.size() == 1 && row.starts_with('"') && delimiter_ != ' ') {
    const std::string whole = fields.front();
    RowSplitter inner(whole, delimiter_);
    if (inner.split_fields(fields) != SplitFault::none || !inner.done()) fields = {whole};
  }
  return fault;
}

SplitFault RowSplitter::split_fields(Fields& fields) {
  fields.clear();
  while (fields.size() < limits::columns) {
    if (const SplitFault fault = take_field(fields.emplace_back()); fault != SplitFault::none) return fault;
    skip_padding();
    if (rest_.empty()) return SplitFault::none;
    const bool ends_row = rest_.front() == '\n';
    if (ends_row || delimiter_ != ' ') rest_.remove_prefix(1);
    if (ends_row) return SplitFault::none;
  }
  return SplitFault::many_columns;
}

SplitFault RowSplitter::take_field(std::string& field) {
  skip_padding();
  if (opens_quoted_field()) {
    // R's write.table puts a backslash before an inner quote, where all others double it.
    for (const char escape : {'"', '\\'}) {
      const std::size_t close = closing_quote(escape == '\\');
      if (close == std::string_view::npos) continue;
      for (std::size_t at = 1; at < close; ++at) {
        if (rest_[at] == escape && rest_[at + 1] == '"') ++at;
        field += rest_[at];
      }
      rest_.remove_prefix(close + 1);
      return SplitFault::none;
    }
  }
  const auto* end = std::ranges::find_if(rest_, [&](char letter) { return ends_field(letter); });
  field.assign(rest_.begin(), end);
  // Quotes that pair up within the field, as in `"Old" Sarum`, are part of its text.
  if (quoting_ == Quoting::strict && field.starts_with('"') && std::ranges::count(field, '"') % 2 == 1)
    return SplitFault::open_quote;
  rest_.remove_prefix(field.size());
  if (quoting_ == Quoting::none && field.size() > 1 && field.starts_with('"') && field.ends_with('"'))
    field = field.substr(1, field.size() - 2);
  return SplitFault::none;
}

bool RowSplitter::opens_quoted_field() const {
  if (!rest_.starts_with('"') || quoting_ == Quoting::none) return false;
  if (quoting_ == Quoting::strict) return true;
  std::size_t next = 1;
  while (next < rest_.size() && !ends_field(rest_[next]) && is_padding(rest_[next])) ++next;
  return next < rest_.size() && !ends_field(rest_[next]);
}

/// The first quote that is not escaped, provided that the field ends there.
std::size_t RowSplitter::closing_quote(bool backslash_escapes) const {
  std::size_t at = rest_.find('"', 1);
  for (; at != std::string_view::npos; at = rest_.find('"', at + 1)) {
    if (backslash_escapes ? rest_[at - 1] == '\\' : rest_.substr(at).starts_with("\"\"")) {
      if (!backslash_escapes) ++at;
      continue;
    }
    std::size_t next = at + 1;
    while (next < rest_.size() && !ends_field(rest_[next]) && is_padding(rest_[next])) ++next;
    return next == rest_.size() || ends_field(rest_[next]) ? at : std::string_view::npos;
  }
  return at;
}

bool RowSplitter::is_padding(char letter) const {
  return letter == ' ' || (letter == '\t' && delimiter_ != '\t');
}

bool RowSplitter::ends_field(char letter) const {
  return letter == delimiter_ || letter == '\n' || (delimiter_ == ' ' && letter == '\t');
}

void RowSplitter::skip_padding() {
  while (!rest_.empty() && is_padding(rest_.front())) rest_.remove_prefix(1);
}

Fields split_list(const std::string& text) {
  Fields items;
  // The last comma keeps a single quoted item from passing for a whole row in quotes.
  const std::string ended = text + ',';
  RowSplitter splitter(ended, ',');
  if (splitter.split_row(items) != SplitFault::none || !splitter.done()) items = {text, ""};
  items.pop_back();
  for (std::string& item : items) item = std::string(trimmed(item));
  return items;
}

}  // namespace compclust

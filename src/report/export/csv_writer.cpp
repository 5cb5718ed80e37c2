#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "input/text/numbers.hpp"
#include "report/export/table_writer.hpp"

namespace compclust {
namespace {

bool would_run_as_formula(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  const std::size_t first = text.find_first_not_of(" \n");
  if (first == std::string_view::npos) return false;
  if (text[first] == '=' || text[first] == '@') return true;
  // "+" and "-1" are common names for types, and harmless.
  return (text[first] == '+' || text[first] == '-') && text.size() > 1 && !parse_plain_number(text);
}

class CsvWriter final : public TableWriter {
 public:
  explicit CsvWriter(std::ostream& out) : out_(out) {}

  void begin(const std::vector<std::string>& columns) override {
    row(std::vector<Cell>(columns.begin(), columns.end()), {});
  }

  void row(std::span<const Cell> cells, std::span<const Location> /*shape*/) override {
    line_.clear();
    for (const Cell& cell : cells) {
      std::visit([this](auto value) { append(value); }, cell);
      line_ += ',';
    }
    line_.back() = '\n';
    out_.write(line_.data(), static_cast<std::streamsize>(line_.size()));
  }

 private:
  void append(std::uint64_t count) { line_ += std::to_string(count); }

  /// The shortest digits that read back the same; whole numbers never take an exponent.
  void append(double number) {
    if (std::isnan(number)) {
      line_ += "NaN";
    } else {
      fmt::format_to(std::back_inserter(line_), "{}", number);
    }
  }

  void append(std::string_view text) {
    const bool guarded = would_run_as_formula(text);
    // Spreadsheets in some languages split at semicolons too.
    const bool quoted = guarded || text.find_first_of(",;\"\n\r\t") != std::string_view::npos ||
                        text.starts_with(' ') || text.ends_with(' ');
    if (quoted) line_ += '"';
    if (guarded) line_ += '\'';
    for (const char letter : text) line_.append(letter == '"' ? 2 : 1, letter);
    if (quoted) line_ += '"';
  }

  std::ostream& out_;
  std::string line_;
};

}  // namespace

std::unique_ptr<TableWriter> csv_writer(std::ostream& out) { return std::make_unique<CsvWriter>(out); }

}  // namespace compclust

#include "input/table/workbook.hpp"

#include <boost/locale/utf.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <iterator>
#include <map>
#include <utility>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/table/row_splitter.hpp"
#include "input/table/zipped_xml.hpp"
#include "input/text/file_bytes.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct SheetEntry {
  std::string name;
  std::string part;
  bool is_visible = true;
};

struct WorkbookIndex {
  std::vector<SheetEntry> sheets;
  Fields shared_strings;
};

std::optional<std::size_t> whole_number(std::string_view text, int base = 10) {
  std::size_t value = 0;
  const auto read = std::from_chars(text.data(), text.data() + text.size(), value, base);
  if (read.ec != std::errc{} || read.ptr != text.data() + text.size()) return {};
  return value;
}

/// Collects a string, which may come in runs of different fonts and with a guide to its pronunciation.
struct RichText {
  std::string text;
  bool in_phonetics = false;

  void open(std::string_view name) { in_phonetics = in_phonetics || name == "rPh"; }

  void close(std::string_view name, std::string_view run) {
    in_phonetics = in_phonetics && name != "rPh";
    if (name != "t" || in_phonetics) return;
    // What XML cannot hold is written as in "_x000D_".
    constexpr std::size_t escape_bytes = 7;
    while (!run.empty()) {
      const bool is_escape =
          run.starts_with("_x") && run.size() >= escape_bytes && run[escape_bytes - 1] == '_';
      const std::size_t code = is_escape ? whole_number(run.substr(2, 4), 16).value_or(0) : 0;
      const bool is_letter = code != 0 && boost::locale::utf::is_valid_codepoint(code);
      if (!is_letter) text += run.front();
      if (is_letter && code != '\r')
        boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(text));
      run.remove_prefix(is_letter ? escape_bytes : 1);
    }
  }
};

Fields read_shared_strings(ZippedXml& archive, const std::string& part) {
  Fields strings;
  RichText item;
  archive.parse(part, {[&](const XmlTag& tag) { item.open(tag.name); },
                       [&](std::string_view name, const std::string& text) {
                         item.close(name, text);
                         if (name == "si") strings.push_back(std::exchange(item.text, ""));
                       }});
  return strings;
}

WorkbookIndex read_workbook_index(ZippedXml& archive) {
  if (!archive.has("xl/workbook.xml")) {
    const bool is_other_spreadsheet = archive.has("content.xml") || archive.has("xl/workbook.bin");
    throw InputError(fmt::format("{}: {}", archive.source(),
                                 is_other_spreadsheet
                                     ? "is an .ods or .xlsb workbook; save it as .xlsx or CSV"
                                     : "is a zip archive but not an .xlsx workbook; unpack it"));
  }
  std::map<std::string, std::string> worksheets;
  std::string strings_part;
  archive.parse("xl/_rels/workbook.xml.rels", {[&](const XmlTag& tag) {
                  const std::string target(tag.attribute("Target"));
                  const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
                  if (tag.attribute("Type").ends_with("/worksheet"))
                    worksheets.emplace(tag.attribute("Id"), part);
                  if (tag.attribute("Type").ends_with("/sharedStrings")) strings_part = part;
                }});
  WorkbookIndex index;
  archive.parse("xl/workbook.xml", {[&](const XmlTag& tag) {
                  const auto found = worksheets.find(std::string(tag.attribute("id")));
                  if (tag.name != "sheet" || found == worksheets.end()) return;
                  const std::string_view state = tag.attribute("state");
                  index.sheets.push_back({std::string(tag.attribute("name")), found->second,
                                          state.empty() || state == "visible"});
                  worksheets.erase(found);
                }});
  if (archive.has(strings_part)) index.shared_strings = read_shared_strings(archive, strings_part);
  return index;
}

/// Turns the events of a sheet's XML into a table.
class SheetReader {
 public:
  SheetReader(ZippedXml& archive, const Fields& strings, const HeaderTest& is_header,
              const FormatOptions& format)
      : archive_(archive), strings_(strings), is_header_(is_header), skipped_rows_(format.skip_rows) {
    found_header_ = !format.column_names.empty();
    if (found_header_) table_.header = split_list(format.column_names);
  }

  Table read(const SheetEntry& sheet) {
    table_.source = archive_.source();
    table_.format = "sheet " + in_quotes(sheet.name);
    archive_.parse(sheet.part, {[&](const XmlTag& tag) { open(tag); },
                                [&](std::string_view name, const std::string& text) { close(name, text); }});
    return std::move(table_);
  }

  [[nodiscard]] bool found_header() const { return found_header_; }

 private:
  void open(const XmlTag& tag) {
    value_.open(tag.name);
    if (tag.name == "row") {
      line_ = whole_number(tag.attribute("r")).value_or(line_ + 1);
      row_.clear();
      are_numbers_.clear();
      column_ = 0;
    } else if (tag.name == "c") {
      column_ = column_number(tag.attribute("r"));
      kind_ = tag.attribute("t");
      value_.text.clear();
    }
  }

  void close(std::string_view name, const std::string& text) {
    value_.close(name, text);
    if (name == "v") value_.text = stored_value(text);
    const bool is_wanted =
        found_header_ ? column_ <= table_.header.size() : rows_tried_ <= limits::lines_above_header;
    if (name == "c" && column_ > 0 && !value_.text.empty() && is_wanted) {
      row_.resize(std::max(row_.size(), column_));
      row_[column_ - 1] = trimmed(value_.text);
      are_numbers_.resize(row_.size());
      are_numbers_[column_ - 1] = kind_.empty() || kind_ == "n";
    }
    if (name == "row" && line_ > skipped_rows_ && filled_fields(row_) > 0) end_row();
  }

  /// From 1, for a reference such as "AB12". A cell without one follows the last.
  [[nodiscard]] std::size_t column_number(std::string_view reference) const {
    std::size_t number = 0;
    for (; !reference.empty() && is_ascii_letter(reference.front()) && number <= limits::columns;
         reference.remove_prefix(1)) {
      number = 26 * number + (reference.front() & 0x1F);
    }
    if (number == 0) number = column_ + 1;
    if (number > limits::columns) archive_.fail("a cell lies beyond the last column");
    return number;
  }

  std::string stored_value(const std::string& text) {
    if (kind_ == "b") return text == "0" ? "FALSE" : "TRUE";
    if (kind_ == "e") return "#N/A";
    if (kind_ != "s") return text;
    const std::size_t index = whole_number(text).value_or(strings_.size());
    if (index >= strings_.size())
      archive_.fail(fmt::format("row {} refers to text that is not there", line_));
    copied_ += strings_[index].size();
    check_unpacked_size(copied_, archive_.packed_bytes(), archive_.source());
    return strings_[index];
  }

  void end_row() {
    if (found_header_) {
      const bool is_comment =
          row_.front().starts_with("# ") || (row_.size() == 1 && row_.front().starts_with('#'));
      if (!is_comment && row_ != table_.header) table_.add_row(row_, line_, are_numbers_);
      check_unpacked_size(table_.bytes(), archive_.packed_bytes(), archive_.source());
      return;
    }
    ++rows_tried_;
    found_header_ = is_header_ ? is_header_(row_) : filled_fields(row_) >= 2;
    if (found_header_ || filled_fields(row_) > filled_fields(table_.header)) table_.header = row_;
  }

  ZippedXml& archive_;
  const Fields& strings_;
  const HeaderTest& is_header_;
  std::size_t skipped_rows_;
  Table table_;
  bool found_header_ = false;
  std::size_t rows_tried_ = 0;
  std::size_t copied_ = 0;  ///< Bytes of shared strings.
  std::size_t line_ = 0;
  std::size_t column_ = 0;
  Fields row_;
  std::vector<bool> are_numbers_;
  std::string kind_;
  RichText value_;
};

}  // namespace

Table parse_workbook(std::string_view bytes, const std::string& source, const HeaderTest& is_header,
                     const FormatOptions& format) {
  const std::string& sheet = format.sheet;
  ZippedXml archive(bytes, source);
  const WorkbookIndex index = read_workbook_index(archive);
  std::optional<Table> best;
  const SheetEntry* best_entry = nullptr;
  Fields all_names;
  Fields fitting_names;
  for (const SheetEntry& entry : index.sheets) {
    all_names.push_back(entry.name);
    if (sheet.empty() ? !entry.is_visible : folded(entry.name) != folded(sheet)) continue;
    SheetReader reader(archive, index.shared_strings, is_header, format);
    Table table = reader.read(entry);
    const bool fits = reader.found_header() && (format.column_names.empty() || table.rows() > 0);
    if (fits) fitting_names.push_back(entry.name);
    if (!best || fits || (fitting_names.empty() && table.header.size() > best->header.size())) {
      best = std::move(table);
      best_entry = &entry;
    }
  }
  if (!best) {
    throw InputError(fmt::format("{}: has no {}; its sheets are {}", source,
                                 sheet.empty() ? "visible sheet" : "sheet " + in_quotes(sheet),
                                 listed_in_quotes(all_names)));
  }
  if (fitting_names.size() > 1) {
    throw InputError(
        fmt::format("{}: the sheets {} each hold such a table; choose one with --sheet, or save each "
                    "as a file of its own",
                    source, listed_in_quotes(fitting_names)));
  }
  if (best->header.empty()) throw InputError(fmt::format("{}: is empty", source));
  if (!fitting_names.empty()) return std::move(*best);
  const HeaderTest is_likeliest = [&](const Fields& row) { return row == best->header; };
  Table table = SheetReader(archive, index.shared_strings, is_likeliest, format).read(*best_entry);
  if (sheet.empty() && all_names.size() > 1) {
    table.notes.push_back(fmt::format("Of {}, the sheet {} was read; --sheet picks another.", source,
                                      in_quotes(best_entry->name)));
  }
  return table;
}

}  // namespace compclust

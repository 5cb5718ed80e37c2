#include "input/points/read_records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "compclust/error.hpp"
#include "input/input_limits.hpp"
#include "input/points/axis_order.hpp"
#include "input/points/group_name.hpp"
#include "input/points/overlays.hpp"
#include "input/points/position_reader.hpp"
#include "input/points/type_list.hpp"
#include "input/points/type_source.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// Counts things of one kind, and keeps the first few for a message.
struct Instances {
  static constexpr std::size_t shown = 10;
  std::size_t count = 0;
  std::vector<std::string> first;

  void add(std::string text) {
    ++count;
    if (first.size() < shown && std::ranges::find(first, text) == first.end())
      first.push_back(std::move(text));
  }
};

/// `export` puts an apostrophe before text that a spreadsheet would run as a formula.
std::string_view without_formula_guard(std::string_view text) {
  return text.starts_with('\'') && text.find_first_of("=+-@") == 1 ? text.substr(1) : text;
}

class RecordReader {
 public:
  RecordReader(Records& records, const TypeMap& map, const InputOptions& options)
      : records_(records), map_(map), options_(options), types_(options.types) {}

  void read(const PointTable& file) {
    const PositionReader positions(file.table, file.columns, options_, records_);
    const auto number = static_cast<std::uint32_t>(records_.files.size());
    records_.files.push_back(positions.file());
    records_.files.back().account = describe(file);
    records_.has_names = records_.has_names || file.columns.name;
    missing_ = {};
    first_missing_.clear();
    const bool is_measured = file.columns.z || file.columns.error;
    for (std::size_t row = 0; row < file.table.rows(); ++row) {
      const std::optional<TypeIndex> type = type_of(file, row);
      if (!type) continue;
      Record record{.point = {0, 0, *type},
                    .file = number,
                    .line = static_cast<std::uint32_t>(file.table.line(row)),
                    .name = {}};
      Measurement measurement;
      std::optional<std::size_t> empty_column = positions.read(row, record);
      if (!empty_column && is_measured) empty_column = positions.read(row, measurement);
      if (!empty_column) empty_column = missing_label(file, row);
      if (empty_column) {
        if (positions.has_placeholder(row)) name_placeholder(file, row);
        count_missing(file.table, row, *empty_column);
        continue;
      }
      if (file.columns.name) record.name = without_formula_guard(file.table.cell(row, *file.columns.name));
      if (file.columns.merge) record.mark = mark_of(file.table, row, *file.columns.merge);
      if (!options_.columns.group.empty()) record.point.group = group_of(file, row);
      if (file.columns.id)
        records_.ids.emplace_back(without_formula_guard(file.table.cell(row, *file.columns.id)));
      if (is_measured) records_.measurements.push_back(measurement);
      records_.rows.push_back(std::move(record));
      table_rows_.push_back(static_cast<std::uint32_t>(row));
    }
    report_missing(file.table);
  }

  void finish() {
    types_.check_wanted();
    types_.add_notes(records_.notes);
    const auto note = [&](std::size_t count, std::string_view text) {
      if (count > 0) records_.notes.push_back(fmt::format("{} {}.", count_of(count, "row"), text));
    };
    note(unmatched_, "matched no type of the type map, and stayed out");
    note(unwanted_, "of types that --types does not name stayed out");
    note(partial_.count, "matched the type map by a part of the type: " + listed(partial_.first));
    note(rivals_.count, "matched two types of the type map, and got the first: " + listed(rivals_.first));
    sort_labels();
    note_lookalike_groups();
  }

  /// For each record, the row of its table.
  [[nodiscard]] const std::vector<std::uint32_t>& table_rows() const { return table_rows_; }

 private:
  [[nodiscard]] std::string describe(const PointTable& file) const {
    const Table& table = file.table;
    const Columns& columns = file.columns;
    std::string text = fmt::format("{}: {}; {}\n  positions from {}, types from {}", table.source,
                                   table.format, count_of(table.rows(), "row"), columns.position_account,
                                   columns.type ? in_quotes(table.header[*columns.type]) : "the file's name");
    for (const auto& [what, column] :
         {std::pair("the unit", columns.unit), std::pair("names", columns.name), std::pair("z", columns.z),
          std::pair("errors", columns.error), std::pair("errors of z", columns.z_error),
          std::pair("groups", columns.group), std::pair("ids", columns.id)}) {
      if (column) text += fmt::format(", {} from {}", what, in_quotes(table.header[*column]));
    }
    if (!options_.columns.group.empty() && !columns.group) text += ", the group from the file's name";
    return text + '\n';
  }

  /// The column where a row lacks its group or its id. "NA" can be an id, as it is Namibia's.
  static std::optional<std::size_t> missing_label(const PointTable& file, std::size_t row) {
    const Columns& columns = file.columns;
    if (columns.group && is_missing(file.table.cell(row, *columns.group))) return columns.group;
    if (columns.id && file.table.cell(row, *columns.id).empty()) return columns.id;
    return {};
  }

  GroupIndex group_of(const PointTable& file, std::size_t row) {
    const Table& table = file.table;
    const std::optional<std::size_t> column = file.columns.group;
    const std::string_view name =
        column ? group_name_in(without_formula_guard(table.cell(row, *column))) : table.source;
    const auto [entry, is_new] = groups_.try_emplace(std::string(name), groups_.size());
    if (!is_new) return entry->second;
    if (groups_.size() > max_groups || name.size() > limits::group_name_bytes) {
      throw InputError(fmt::format(
          "{}: the group {} is beyond the limits of {} groups and {} bytes a name; check --group-column",
          table.where(row), in_quotes(name), max_groups, limits::group_name_bytes));
    }
    records_.groups.emplace_back(name);
    return entry->second;
  }

  std::optional<TypeIndex> type_of(const PointTable& file, std::size_t row) {
    const std::optional<std::size_t> column = file.columns.type;
    std::string_view text = column ? without_formula_guard(file.table.cell(row, *column)) : file.own_type;
    const TypeMap::Match match = map_.find(text);
    if (match.type != nullptr ? match.type->empty() : file.types_by_name) {
      ++unmatched_;
      return {};
    }
    if (match.type == nullptr && column && is_missing(text)) {
      count_missing(file.table, row, *column);
      return {};
    }
    if (match.has_rival || (match.is_partial && !file.types_by_name)) {
      (match.has_rival ? rivals_ : partial_)
          .add(fmt::format("{} as {}", in_quotes(text), in_quotes(*match.type)));
    }
    const std::optional<std::size_t> index = types_.index_of(match.type != nullptr ? *match.type : text);
    unwanted_ += !index;
    if (!index) return {};
    if (*index >= max_types) {
      throw InputError(
          fmt::format("{}: {} is one type more than the limit of {}; check --type-column, or choose "
                      "with --types, or give --type-map and --name-column",
                      file.table.where(row), in_quotes(text), max_types));
    }
    return static_cast<TypeIndex>(*index);
  }

  std::uint32_t mark_of(const Table& table, std::size_t row, std::size_t column) {
    if (is_missing(table.cell(row, column))) return 0;
    const std::string mark = folded(table.cell(row, column));
    if (mark == "yes" || mark == "no" || mark == "true" || mark == "false") {
      throw InputError(
          fmt::format("{}: {} in column {} does not say which records are one; give each settlement "
                      "a mark of its own, and leave the other cells empty",
                      table.where(row), in_quotes(table.cell(row, column)), in_quotes(table.header[column])));
    }
    return marks_.try_emplace(mark, marks_.size() + 1).first->second;
  }

  void name_placeholder(const PointTable& file, std::size_t row) {
    if (missing_.count > 0) return;
    first_missing_ = fmt::format(
        "{}: ({}, {}) is far from all other points and looks like a placeholder; if it is a real position, "
        "give a --window that holds it",
        file.table.where(row), in_quotes(file.table.cell(row, file.columns.x)),
        in_quotes(file.table.cell(row, file.columns.y)));
  }

  void count_missing(const Table& table, std::size_t row, std::size_t column) {
    if (first_missing_.empty()) {
      first_missing_ = fmt::format("{}: the value in column {} is missing ({})", table.where(row),
                                   in_quotes(table.header[column]), in_quotes(table.cell(row, column)));
    }
    missing_.add(std::to_string(table.line(row)));
  }

  void report_missing(const Table& table) {
    if (missing_.count == 0) return;
    const ColumnOptions& named = options_.columns;
    const bool needs_more = !(named.z + named.error + named.group + named.id).empty();
    const std::string rows =
        fmt::format("{} without {} ({}{} {})", count_of(missing_.count, "row"),
                    needs_more ? "a value in every column that is needed" : "a position or a type",
                    table.is_features ? "feature" : "line", missing_.count == 1 ? "" : "s",
                    listed(missing_.first, Instances::shown, missing_.count));
    if (!options_.drop_missing) {
      throw InputError(fmt::format("{}. The file has {}; fill in what is missing, or give --drop-missing",
                                   first_missing_, rows));
    }
    records_.notes.push_back(fmt::format("Dropped from {}: {}.", table.source, rows));
  }

  void sort_labels() {
    records_.types = types_.names();
    const std::vector<std::uint32_t> types = sort_naturally(records_.types);
    const std::vector<std::uint32_t> groups = sort_naturally(records_.groups);
    for (Record& record : records_.rows) {
      record.point.type = static_cast<TypeIndex>(types[record.point.type]);
      if (!groups.empty()) record.point.group = groups[record.point.group];
    }
  }

  void note_lookalike_groups() {
    std::unordered_map<std::string, std::string_view> by_letters;
    Instances lookalikes;
    for (const std::string& name : records_.groups) {
      const auto [other, is_new] = by_letters.try_emplace(folded(without_spaces(name)), name);
      if (!is_new) lookalikes.add(fmt::format("{} beside {}", in_quotes(name), in_quotes(other->second)));
    }
    if (lookalikes.count == 0) return;
    records_.notes.push_back(
        fmt::format("These differ only in case or spaces, but count as different groups: {}.",
                    listed(lookalikes.first, 3, lookalikes.count)));
  }

  Records& records_;
  const TypeMap& map_;
  const InputOptions& options_;
  TypeList types_;
  std::unordered_map<std::string, std::uint32_t> marks_;
  std::unordered_map<std::string, GroupIndex> groups_;
  std::size_t unmatched_ = 0;
  std::size_t unwanted_ = 0;
  Instances partial_;
  Instances rivals_;
  Instances missing_;  ///< In the file being read.
  std::string first_missing_;
  std::vector<std::uint32_t> table_rows_;
};

}  // namespace

Records records_of(std::vector<Table> tables, const TypeMap& map, const InputOptions& options) {
  Records records;
  std::vector<PointTable> files = choose_columns(std::move(tables), options, records);
  choose_type_sources(files, options, map, records.notes);
  RecordReader reader(records, map, options);
  for (const PointTable& file : files) reader.read(file);
  reader.finish();
  warn_of_overlays(files, reader.table_rows(), records);
  note_axis_order(files, records);
  return records;
}

}  // namespace compclust

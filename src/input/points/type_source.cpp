#include "input/points/type_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <unordered_set>

#include "compclust/error.hpp"
#include "input/table/row_splitter.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// How surely a heading names types, the surest first.
enum class TypeRank { type, usual, unusual, vague, none };

TypeRank type_rank(const std::string& key) {
  constexpr std::array<std::string_view, 4> keys{
      " type ",
      " types marks mark species sp gene genename featurename target phenotype celltype classification "
      "placename ",
      " scientificname taxon taxonname speciesname speciescode spcode spp classifierlabel classname ",
      " class category channel colour color group kind "};
  return static_cast<TypeRank>(std::ranges::find_if(keys, [&](auto list) { return is_among(list, key); }) -
                               keys.begin());
}

/// The values under one heading, over all files.
struct TypeCandidate {
  std::string heading;
  TypeRank rank = TypeRank::none;
  std::size_t rows = 0;
  std::size_t filled = 0;
  std::unordered_set<std::string_view> values;
  bool varies_in_a_file = false;
  bool is_usable = false;

  [[nodiscard]] bool is_nearly_empty() const { return 2 * filled < rows; }
  /// Nearly every row has its own value, as with names and numbers.
  [[nodiscard]] bool is_crowded() const { return rows > 30 && 2 * values.size() > rows; }
};

using TypeCandidates = std::map<std::string, TypeCandidate>;

/// Columns such as "Type", "Species" or "Channel" that serve nothing else.
std::vector<std::size_t> likely_types(const PointTable& file, const ColumnOptions& options) {
  const Columns& columns = file.columns;
  std::vector<std::size_t> likely;
  for (std::size_t column = 0; column < file.table.header.size(); ++column) {
    const TypeRank rank = type_rank(parse_heading(file.table.header[column]).key);
    const bool is_taken = columns.is_read(column) || (!options.name.empty() && column == columns.name);
    if (column == columns.type || (rank != TypeRank::none && rank != TypeRank::type && !is_taken))
      likely.push_back(column);
  }
  return likely;
}

std::unordered_set<std::string_view> distinct_cells(const Table& table, std::size_t column) {
  std::unordered_set<std::string_view> cells;
  for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(table.cell(row, column));
  return cells;
}

bool has_mapped_cell(const Table& table, std::size_t column, const TypeMap& map) {
  return std::ranges::any_of(distinct_cells(table, column),
                             [&](auto cell) { return map.find(cell).type != nullptr; });
}

/// A gazetteer may have a column "type" of its own, with values such as "village".
bool takes_types_from_names(const PointTable& file, const ColumnOptions& options, const TypeMap& map) {
  const Columns& columns = file.columns;
  if (map.empty() || !columns.name) return false;
  if (!options.type.empty()) return columns.type == columns.name;
  const auto holds_types = [&](std::size_t column) {
    return column != *columns.name && has_mapped_cell(file.table, column, map);
  };
  if (columns.type ? holds_types(*columns.type)
                   : std::ranges::any_of(likely_types(file, options), holds_types))
    return false;
  return has_mapped_cell(file.table, *columns.name, map);
}

TypeCandidates weigh_type_columns(const std::vector<PointTable>& tables, const ColumnOptions& options) {
  TypeCandidates candidates;
  for (const PointTable& file : tables) {
    if (file.types_by_name) continue;
    for (const std::size_t column : likely_types(file, options)) {
      const std::string key = parse_heading(file.table.header[column]).key;
      TypeCandidate& candidate = candidates[key];
      candidate.heading = file.table.header[column];
      candidate.rank = type_rank(key);
      candidate.rows += file.table.rows();
      std::string_view last;
      for (std::size_t row = 0; row < file.table.rows(); ++row) {
        const std::string_view cell = file.table.cell(row, column);
        if (cell.empty() || (cell != last && is_missing(cell))) continue;
        ++candidate.filled;
        if (cell != last) candidate.values.insert(cell);
        candidate.varies_in_a_file = candidate.varies_in_a_file || (!last.empty() && cell != last);
        last = cell;
      }
    }
  }
  return candidates;
}

/// Why the column "type" may not hold the types; empty if nothing speaks against it.
std::string objection_to(const TypeCandidate& type, const InputOptions& options, const TypeMap& map) {
  Fields wanted;
  for (const std::string& list : options.types) {
    for (const std::string& name : split_list(list)) wanted.push_back(folded(name));
  }
  const auto is_asked_for = [&](std::string_view value) {
    return map.find(value).type != nullptr || std::ranges::count(wanted, folded(value)) > 0;
  };
  if (type.values.size() > 1 && std::ranges::any_of(type.values, is_asked_for)) return "";
  if (type.is_nearly_empty()) return "is mostly empty";
  if (type.values.size() == 1) return "has a single value";
  const auto is_kind_of_record = [](std::string_view value) {
    return is_among(
        " physicalobject stillimage movingimage event occurrence humanobservation preservedspecimen ",
        parse_heading(value.substr(value.rfind('/') + 1)).key);
  };
  // Darwin Core's "type" says what kind of record a row is.
  const auto kinds = static_cast<std::size_t>(std::ranges::count_if(type.values, is_kind_of_record));
  return 2 * kinds >= type.values.size() && kinds > 0 ? "tells kinds of records apart" : "";
}

void mark_usable(TypeCandidates& candidates, bool has_several_files) {
  const auto is_number = [](std::string_view value) { return parse_plain_number(value).has_value(); };
  bool has_full = false;
  for (auto& [key, candidate] : candidates) {
    // Exports of one channel each often call it channel 1, and number the groups that were picked.
    const bool loses_to_files = candidate.rank == TypeRank::unusual ||
                                (key == "group" && std::ranges::all_of(candidate.values, is_number));
    const bool is_beside_type = candidates.contains("type") && is_among(" group colour color ", key);
    candidate.is_usable = key != "type" && candidate.varies_in_a_file && !candidate.is_crowded() &&
                          !is_beside_type && !(has_several_files && loses_to_files);
    has_full = has_full || (candidate.is_usable && !candidate.is_nearly_empty());
  }
  for (auto& [key, candidate] : candidates) {
    if (candidate.is_nearly_empty() && (has_full || candidates.contains("type"))) candidate.is_usable = false;
  }
}

void adopt_likeliest(PointTable& file, const TypeCandidates& candidates, const ColumnOptions& options) {
  std::map<TypeRank, std::vector<std::size_t>> by_rank;
  for (const std::size_t column : likely_types(file, options)) {
    const TypeCandidate& candidate = candidates.at(parse_heading(file.table.header[column]).key);
    if (candidate.is_usable) by_rank[candidate.rank].push_back(column);
  }
  file.columns.type.reset();
  if (by_rank.empty()) return;
  const std::vector<std::size_t>& best = by_rank.begin()->second;
  if (best.size() > 1) {
    throw InputError(
        fmt::format("{}: the columns {} could each hold the types; choose one with --type-column",
                    file.table.source, listed_in_quotes(file.table.headings(best))));
  }
  file.columns.type = best.front();
}

void note_type_source(const PointTable& file, const TypeCandidates& candidates, const std::string& objection,
                      const ColumnOptions& options, bool has_several_files, std::vector<std::string>& notes) {
  const std::optional<std::size_t> chosen = file.columns.type;
  const std::string key = chosen ? parse_heading(file.table.header[*chosen]).key : "";
  Fields rivals;
  for (const std::size_t column : likely_types(file, options)) {
    const TypeCandidate& other = candidates.at(parse_heading(file.table.header[column]).key);
    const bool is_plausible = other.is_usable || other.rank < TypeRank::vague || !chosen;
    if (column != chosen && column != file.columns.name && other.values.size() > 1 && is_plausible)
      rivals.push_back(file.table.header[column]);
  }
  const bool passed_over_type = key != "type" && !objection.empty();
  if (rivals.empty() && !passed_over_type && (key == "type" || !chosen)) return;
  notes.push_back(fmt::format(
      "The types {}{}; --type-column picks {}{}{}.",
      chosen ? "were read from the column " + in_quotes(file.table.header[*chosen]) : "are the files' names",
      passed_over_type ? fmt::format(", since {} {}", in_quotes(candidates.at("type").heading), objection)
                       : "",
      chosen ? "another" : "a column", rivals.empty() ? "" : ", such as " + listed_in_quotes(rivals, 4),
      chosen && has_several_files ? ", and --type-column file takes the files' names" : ""));
}

void choose_unnamed_types(std::vector<PointTable>& tables, const InputOptions& options, const TypeMap& map,
                          std::vector<std::string>& notes) {
  const bool has_several_files = tables.size() > 1;
  TypeCandidates candidates = weigh_type_columns(tables, options.columns);
  mark_usable(candidates, has_several_files);
  std::string objection;
  if (const auto type = candidates.find("type"); type != candidates.end()) {
    const bool has_rival =
        std::ranges::any_of(candidates, [](const auto& other) { return other.second.is_usable; });
    const bool has_all_files =
        std::ranges::all_of(tables, [](const PointTable& file) { return file.columns.type.has_value(); });
    if (has_rival || (has_several_files && has_all_files))
      objection = objection_to(type->second, options, map);
    if (!has_all_files && !type->second.is_nearly_empty() && type->second.values.size() == 1)
      objection.clear();
    type->second.is_usable = objection.empty();
  }
  for (PointTable& file : tables) {
    if (file.types_by_name) continue;
    adopt_likeliest(file, candidates, options.columns);
    note_type_source(file, candidates, objection, options.columns, has_several_files, notes);
  }
}

std::string stem_of(const std::string& source) {
  std::filesystem::path path(source);
  if (path.extension() == ".gz") path = path.stem();
  return path.stem().string();
}

/// The file's name without folder and ending, unless another file has the same.
std::string type_of_file(const PointTable& file, const std::vector<PointTable>& tables) {
  const std::string stem = stem_of(file.table.source);
  const auto is_namesake = [&](const PointTable& other) {
    return folded(stem_of(other.table.source)) == folded(stem);
  };
  return std::ranges::count_if(tables, is_namesake) > 1 ? file.table.source : stem;
}

}  // namespace

void choose_type_sources(std::vector<PointTable>& tables, const InputOptions& options, const TypeMap& map,
                         std::vector<std::string>& notes) {
  for (PointTable& file : tables) {
    file.types_by_name = takes_types_from_names(file, options.columns, map);
    if (file.types_by_name) file.columns.type = file.columns.name;
  }
  if (options.columns.type.empty()) choose_unnamed_types(tables, options, map, notes);
  for (PointTable& file : tables) {
    Columns& columns = file.columns;
    if (columns.type == columns.name && !file.types_by_name && options.columns.name.empty())
      columns.name.reset();
    if (columns.type) continue;
    if (tables.size() == 1) {
      throw InputError(
          fmt::format("{}: has no column of several types, so it holds a single type, and at least two are "
                      "needed. Give one "
                      "file for each type, or name one of its columns with --type-column: {}",
                      file.table.source, listed_in_quotes(file.table.header)));
    }
    file.own_type = type_of_file(file, tables);
  }
}

}  // namespace compclust

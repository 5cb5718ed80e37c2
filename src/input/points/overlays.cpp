#include "input/points/overlays.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <unordered_map>

#include "compclust/error.hpp"
#include "input/points/column_values.hpp"
#include "input/points/group_name.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// Columns that have one heading, in the files that have it.
struct UnreadColumn {
  std::string key;
  std::string heading;
  Layering layering = Layering::none;  ///< None for a column of map systems.
  std::vector<std::optional<std::size_t>> in_file;
};

/// QuPath's column "ROI" tells each cell's shape, and not its region.
bool tells_shapes(const Table& table, std::size_t column) {
  return folded(table.header[column]) == "roi" && is_mostly(table, column, [](std::string_view text) {
           return is_among(" polygon point points ellipse rectangle geometry area line polyline ",
                           folded(text));
         });
}

std::vector<UnreadColumn> unread_columns(const std::vector<PointTable>& files, const Records& records) {
  constexpr std::size_t most = 32;
  std::vector<UnreadColumn> found;
  for (std::size_t number = 0; number < files.size(); ++number) {
    const auto& [table, columns, own_type, types_by_name] = files[number];
    const RecordFile& file = records.files[number];
    const bool is_planar = !file.is_degrees && !file.is_grid_references;
    for (std::size_t column = 0; column < table.header.size() && found.size() < most; ++column) {
      const bool is_system = is_planar && table.crs.empty() && names_map_systems(table, column);
      const Layering layering = is_system ? Layering::none : layering_of(table.header[column]);
      // Positions on a map hold across all plots.
      const bool is_harmless = layering == Layering::field
                                   ? !file.system.crs.empty() || tells_shapes(table, column)
                                   : layering == Layering::depth && columns.z;
      if (columns.is_read(column) || is_harmless || (layering == Layering::none && !is_system)) continue;
      const std::string key = parse_heading(table.header[column]).key;
      auto same = std::ranges::find(found, key, &UnreadColumn::key);
      if (same == found.end()) same = found.insert(same, {key, table.header[column], layering, {}});
      same->in_file.resize(files.size());
      same->in_file[number] = column;
    }
  }
  return found;
}

class OverlayCheck {
 public:
  OverlayCheck(const std::vector<PointTable>& files, const std::vector<std::uint32_t>& rows, Records& records)
      : files_(files), rows_(rows), records_(records) {}

  void check(const UnreadColumn& column) {
    if (!varies_within_a_group(column)) return;
    if (column.layering == Layering::depth) return warn(column, "its depths (" + depth_range(column) + ")");
    const std::vector<std::string_view> values = values_of(column);
    const std::string several = fmt::format("its {} values ({})", values.size(), first_few(values));
    if (column.layering == Layering::none) refuse_systems(column, several);
    if (column.layering == Layering::time) return warn(column, several);
    if (column.layering == Layering::field ? lie_over_each_other(patches_of(column))
                                           : has_repeated_points(column))
      return warn(column, several);
    if (2 * values.size() > rows_.size()) return;
    records_.notes.push_back(
        fmt::format("The column {} is not read, so {} make one pattern{}. --group-column keeps them apart, "
                    "and --where picks some.",
                    in_quotes(column.heading), several,
                    column.layering == Layering::field ? ", in which they lie side by side" : ""));
  }

  /// Columns of one kind, such as a time and a frame, mostly say the same.
  void finish() {
    for (auto& [layering, warning] : warnings_) {
      const auto& [text, others] = warning;
      records_.warnings.push_back(
          others.empty() ? text : fmt::format("{} The same holds for {}.", text, listed_in_quotes(others)));
    }
  }

 private:
  /// Gives each record that has a value in the column, with that value.
  template <class Visit>
  void visit(const UnreadColumn& column, Visit visit_one) const {
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      const Record& record = records_.rows[at];
      const std::optional<std::size_t> own = column.in_file[record.file];
      const std::string_view cell = own ? files_[record.file].table.cell(rows_[at], *own) : "";
      if (!is_missing(cell)) visit_one(record, group_name_in(cell));
    }
  }

  /// The images of two channels have different names, and are meant to lie over each other.
  [[nodiscard]] std::uint64_t group_of(const Record& record, const UnreadColumn& column) const {
    const bool is_channel = column.layering == Layering::field && !files_[record.file].columns.type;
    return std::uint64_t{is_channel ? record.file + 1 : 0} << 32 | record.point.group;
  }

  [[nodiscard]] bool varies_within_a_group(const UnreadColumn& column) const {
    std::unordered_map<std::uint64_t, std::string_view> first_values;
    bool varies = false;
    visit(column, [&](const Record& record, std::string_view value) {
      if (varies) return;
      const std::string_view first = first_values.try_emplace(group_of(record, column), value).first->second;
      if (first == value) return;
      varies = column.layering == Layering::none
                   ? map_system_in(first) != map_system_in(value)
                   : !rough_number(first) || rough_number(first) != rough_number(value);
    });
    return varies;
  }

  [[nodiscard]] std::vector<std::string_view> values_of(const UnreadColumn& column) const {
    std::unordered_map<std::string_view, bool> seen;
    std::vector<std::string_view> values;
    visit(column, [&](const Record&, std::string_view value) {
      if (seen.try_emplace(value).second) values.push_back(value);
    });
    return values;
  }

  static std::string first_few(const std::vector<std::string_view>& values) {
    constexpr std::size_t shown = 4;
    Fields texts;
    for (std::size_t at = 0; at < std::min(shown, values.size()); ++at)
      texts.push_back(in_quotes(values[at]));
    return listed(texts, shown, values.size());
  }

  [[nodiscard]] std::string depth_range(const UnreadColumn& column) const {
    double low = std::numeric_limits<double>::infinity();
    double high = -low;
    visit(column, [&](const Record&, std::string_view value) {
      if (const std::optional<double> depth = rough_number(value))
        std::tie(low, high) = std::pair(std::min(low, *depth), std::max(high, *depth));
    });
    return low < high ? fmt::format("{:g} to {:g}", low, high) : first_few(values_of(column));
  }

  [[nodiscard]] std::vector<ValuePatch> patches_of(const UnreadColumn& column) const {
    std::map<std::pair<std::uint64_t, std::string_view>, Box> extents;
    visit(column, [&](const Record& record, std::string_view value) {
      extend(extents.try_emplace({group_of(record, column), value}, no_extent).first->second,
             {record.point.x, record.point.y});
    });
    std::vector<ValuePatch> patches;
    patches.reserve(extents.size());
    for (const auto& [key, extent] : extents) patches.push_back({extent, key.first});
    return patches;
  }

  /// Whether many points come again under another value, as the trees of a plot do in each census.
  [[nodiscard]] bool has_repeated_points(const UnreadColumn& column) const {
    using Place = std::tuple<double, double, TypeIndex, GroupIndex>;
    std::vector<std::pair<Place, std::string_view>> seen;
    visit(column, [&](const Record& record, std::string_view value) {
      seen.emplace_back(Place(record.point.x, record.point.y, record.point.type, record.point.group), value);
    });
    std::ranges::sort(seen);
    std::size_t repeats = 0;
    for (std::size_t at = 1; at < seen.size(); ++at)
      repeats += seen[at].first == seen[at - 1].first && seen[at].second != seen[at - 1].second;
    return 4 * repeats > seen.size();
  }

  [[nodiscard]] std::string remedies(const UnreadColumn& column) const {
    std::string example;
    visit(column, [&](const Record&, std::string_view value) {
      if (example.empty()) example = value;
    });
    const bool is_depth = column.layering == Layering::depth;
    return fmt::format("{} {} {}, and --where {} keeps {}", is_depth ? "--z-column" : "--group-column",
                       in_quotes(column.heading), is_depth ? "reads it" : "keeps them apart",
                       in_quotes(column.heading + (is_depth ? "<=" : "=") + example),
                       is_depth ? "a part" : "one");
  }

  void warn(const UnreadColumn& column, const std::string& what) {
    auto& [text, others] = warnings_[column.layering];
    if (!text.empty()) return others.push_back(column.heading);
    text = fmt::format(
        "The column {0} is not read, so {1} are laid over each other, and points from different ones can "
        "pass for "
        "a cluster. {2}. If that is meant, give --ignore-columns {0}.",
        in_quotes(column.heading), what, remedies(column));
  }

  [[noreturn]] void refuse_systems(const UnreadColumn& column, const std::string& several) const {
    const auto file = std::ranges::find_if(column.in_file, [](const auto& own) { return own.has_value(); });
    throw InputError(
        fmt::format("{0}: the column {1} says that x and y are in several zones or systems, and distances "
                    "between {2} have no "
                    "meaning. Give longitudes and latitudes instead; or {3}. If all are on one map, give "
                    "--ignore-columns {1}",
                    files_[file - column.in_file.begin()].table.source, in_quotes(column.heading), several,
                    remedies(column)));
  }

  const std::vector<PointTable>& files_;
  const std::vector<std::uint32_t>& rows_;
  Records& records_;
  std::map<Layering, std::pair<std::string, Fields>> warnings_;  ///< With the headings of further columns.
};

}  // namespace

void warn_of_overlays(const std::vector<PointTable>& files, const std::vector<std::uint32_t>& rows,
                      Records& records) {
  OverlayCheck overlays(files, rows, records);
  for (const UnreadColumn& column : unread_columns(files, records)) overlays.check(column);
  overlays.finish();
}

}  // namespace compclust

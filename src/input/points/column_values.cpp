#include "input/points/column_values.hpp"

#include <algorithm>

#include "input/points/position_names.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

/// "Metadata_Well", "Image Name" and "Time (s)" are "well", "image" and "time".
std::string subject_of(const std::string& heading) {
  std::vector<std::string> words = words_of(heading.substr(0, heading.find_first_of("([", 1)));
  if (words.size() > 1 && is_among(" s ms sec secs seconds min minutes h hours ", words.back()))
    words.pop_back();
  std::string joined;
  for (const std::string& word : words) joined += word + ' ';
  std::string key = parse_heading(joined).key;
  if (key.starts_with("metadata")) key.erase(0, std::string_view("metadata").size());
  for (const std::string_view ending :
       {"id", "name", "number", "num", "no", "nr", "index", "idx", "code", "label"}) {
    if (key.size() > ending.size() && key.ends_with(ending)) return key.substr(0, key.size() - ending.size());
  }
  return key;
}

/// "17", "17N", "Zone 17 T".
bool is_utm_zone(std::string_view text) {
  const std::string system = map_system_in(text);
  const double zone = parse_plain_number(system).value_or(0);
  return zone >= 1 && zone <= 60 && system.size() <= 2;
}

}  // namespace

std::vector<std::size_t> sample_rows(const Table& table) {
  constexpr std::size_t most = 4000;
  std::vector<std::size_t> rows(std::min(most, table.rows()));
  // Steps of the golden ratio within each stretch keep rows that take turns from hiding each other.
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const std::size_t first = at * table.rows() / rows.size();
    const std::size_t stretch = (at + 1) * table.rows() / rows.size() - first;
    rows[at] = first + at * 618 % 1000 * stretch / 1000;
  }
  return rows;
}

std::optional<double> rough_number(std::string_view text) {
  const std::optional<double> plain = parse_plain_number(text);
  const std::optional<double> with_comma = plain ? plain : parse_number(text, ',');
  return with_comma ? with_comma : parse_number(text, '.');
}

bool is_mostly(const Table& table, std::size_t column, const std::function<bool(std::string_view)>& passes) {
  std::size_t filled = 0;
  std::size_t passed = 0;
  for (const std::size_t row : sample_rows(table)) {
    if (is_missing(table.cell(row, column))) continue;
    ++filled;
    passed += passes(table.cell(row, column));
  }
  return 2 * passed > filled;
}

bool counts_rows(const Table& table, std::size_t column) {
  if (table.rows() < 3) return false;
  const double first = parse_plain_number(table.cell(0, column)).value_or(-1);
  for (std::size_t row = 1; row < table.rows(); ++row) {
    if (parse_plain_number(table.cell(row, column)) != first + static_cast<double>(row)) return false;
  }
  return first == 0 || first == 1;
}

Layering layering_of(const std::string& heading) {
  const std::string subject = subject_of(heading);
  if (is_coordinate_key(" z zm zc znm slice plane zslice zplane zstep zlevel zstack ", subject))
    return Layering::depth;
  if (is_among(" t time timepoint timestep frame positiont tposition tpos ", subject)) return Layering::time;
  if (is_among(" image img imagefile imagelocation imagetag micrograph fov fieldofview field tile scene "
               "slide section sample well roi"
               " core plot subplot quadrat stand zone ",
               subject)) {
    return Layering::field;
  }
  return is_among(" year date eventdate datetime timestamp census survey visit season ", subject)
             ? Layering::occasion
             : Layering::none;
}

bool names_map_systems(const Table& table, std::size_t column) {
  const std::string subject = subject_of(table.header[column]);
  if (is_among(" epsg sr crs srs ", subject)) return true;
  if (is_among(" utmzone zoneutm mgazone utm ", subject)) return is_mostly(table, column, is_utm_zone);
  if (subject != "zone" || !is_mostly(table, column, is_utm_zone)) return false;
  // Any study may number its zones, so the coordinates must look like UTM's.
  const auto lie_within = [&](std::size_t axis, double low, double high) {
    return is_mostly(table, axis, [&](std::string_view text) {
      return rough_number(text).value_or(0) > low && rough_number(text).value_or(0) < high;
    });
  };
  return std::ranges::any_of(positions_in(table.header, {}), [&](const PositionColumns& way) {
    return lie_within(way.x, 1.6e5, 8.4e5) && lie_within(way.y, 1.3e6, 1e7);
  });
}

std::string map_system_in(std::string_view cell) {
  const std::size_t first = std::min(cell.find_first_of("123456789"), cell.size());
  const std::string_view digits = cell.substr(first, cell.find_first_not_of("0123456789", first) - first);
  return digits.empty() ? folded(cell) : std::string(digits);
}

bool lie_over_each_other(const std::vector<ValuePatch>& patches) {
  constexpr std::size_t most_tried = 200;
  std::size_t tried = 0;
  std::size_t covered = 0;
  for (std::size_t at = 0; at < patches.size(); at += patches.size() / most_tried + 1) {
    const ValuePatch& patch = patches[at];
    const Location middle{(patch.extent.x0 + patch.extent.x1) / 2, (patch.extent.y0 + patch.extent.y1) / 2};
    ++tried;
    covered += std::ranges::any_of(patches, [&](const ValuePatch& other) {
      return &other != &patch && other.group == patch.group && longer_side(other.extent) > 0 &&
             covers(other.extent, middle);
    });
  }
  return 4 * covered > tried;
}

}  // namespace compclust

#include "input/points/position_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <utility>

#include "compclust/error.hpp"
#include "input/geo/grid_reference.hpp"
#include "input/geo/shape_text.hpp"
#include "input/points/column_values.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

struct Contender : NamedPosition {
  std::string objection{};  ///< Why the values speak against it; empty if they do not.
};

bool holds_grid_reference(std::string_view text) {
  try {
    return parse_grid_reference(text).has_value();
  } catch (const InputError&) {
    return false;
  }
}

/// Those that only their values can vouch for. A heading that is such a value is a row of data.
void add_unnamed_positions(const Table& table, std::vector<Contender>& found) {
  constexpr int last_rank = 100;
  const bool has_named = !found.empty();
  for (std::size_t column = 0; column < table.header.size() && table.rows() > 0; ++column) {
    const std::string& heading = table.header[column];
    const std::string key = parse_heading(heading).key;
    const auto mentions = [&](std::initializer_list<std::string_view> words) {
      return std::ranges::any_of(words,
                                 [&](std::string_view word) { return key.find(word) != std::string::npos; });
    };
    const bool may_be_shape =
        has_named ? mentions({"wkt", "geom"}) : !key.empty() && !begins_like_shape(heading);
    if (may_be_shape && is_mostly(table, column, begins_like_shape))
      found.push_back({{{PositionKind::shape, column, column}, last_rank}});
    // Many a sample's number reads as a grid reference, so the heading must hint at one.
    if (!has_named && mentions({"grid", "mapref", "ngr", "square", "tetrad", "hectad", "monad"}) &&
        is_mostly(table, column, holds_grid_reference)) {
      found.push_back({{{PositionKind::grid_reference, column, column}, last_rank}});
    }
  }
  const std::optional<PositionColumns> box = found.empty() ? box_in(table.header) : std::nullopt;
  if (box) found.push_back({{*box, last_rank}});
}

/// The row names that R's read.csv calls X still rise when rows have been left out.
bool numbers_the_rows(const Table& table, std::size_t column, std::size_t partner) {
  if (counts_rows(table, column)) return !counts_rows(table, partner);
  if (column != 0 || table.header[column] != "X" || table.header[partner] == "Y" || table.rows() < 3)
    return false;
  double last = 0;
  return std::ranges::all_of(sample_rows(table), [&](std::size_t row) {
    const double value = parse_plain_number(table.cell(row, column)).value_or(0);
    return value > std::exchange(last, value) && value == std::floor(value);
  });
}

std::size_t distinct_positions(const Table& table, const PositionColumns& way) {
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (const std::size_t row : sample_rows(table)) {
    if (has_digit(table.cell(row, way.x)) && has_digit(table.cell(row, way.y)))
      seen.emplace(table.cell(row, way.x), table.cell(row, way.y));
  }
  return seen.size();
}

std::optional<Location> rough_location(const Table& table, std::size_t row, const PositionColumns& way) {
  const std::optional<double> x = rough_number(table.cell(row, way.x));
  const std::optional<double> y = rough_number(table.cell(row, way.y));
  return x && y ? std::optional(Location{*x, *y}) : std::nullopt;
}

bool starts_again_in_each(const Table& table, const PositionColumns& way, std::size_t field) {
  std::unordered_map<std::string_view, std::size_t> places;
  std::vector<ValuePatch> patches;
  for (const std::size_t row : sample_rows(table)) {
    const std::optional<Location> at = rough_location(table, row, way);
    if (!at || is_missing(table.cell(row, field))) continue;
    const std::size_t place = places.try_emplace(table.cell(row, field), patches.size()).first->second;
    patches.resize(places.size());
    extend(patches[place].extent, *at);
  }
  return lie_over_each_other(patches);
}

/// Whether distances between rows keep one ratio, as they do when only the unit, origin or direction differs.
bool is_same_map(const Table& table, const PositionColumns& one, const PositionColumns& other) {
  std::vector<std::pair<Location, Location>> rows;
  for (const std::size_t row : sample_rows(table)) {
    const auto here = rough_location(table, row, one);
    const auto there = rough_location(table, row, other);
    if (here && there) rows.emplace_back(*here, *there);
  }
  double product = 0;
  double own = 0;
  double others = 0;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const auto& [from, from_there] = rows[at];
    const auto& [to, to_there] = rows[(at + 1 + at % 2 * rows.size() / 2) % rows.size()];
    const double here = std::hypot(to.x - from.x, to.y - from.y);
    const double there = std::hypot(to_there.x - from_there.x, to_there.y - from_there.y);
    product += here * there;
    own += here * here;
    others += there * there;
  }
  return product * product >= 0.99 * own * others;
}

bool has_several_systems(const Table& table, std::size_t column) {
  if (!names_map_systems(table, column)) return false;
  std::set<std::string> systems;
  for (std::size_t row = 0; row < table.rows() && systems.size() < 2; ++row) {
    if (!is_missing(table.cell(row, column))) systems.insert(map_system_in(table.cell(row, column)));
  }
  return systems.size() > 1;
}

void object_to_poor_values(const Table& table, std::vector<Contender>& found) {
  std::vector<std::size_t> counts;
  counts.reserve(found.size());
  for (Contender& way : found) {
    for (const auto& [column, partner] : {std::pair(way.x, way.y), std::pair(way.y, way.x)}) {
      if (numbers_the_rows(table, column, partner))
        way.objection = fmt::format("{} only counts the rows", in_quotes(table.header[column]));
    }
    counts.push_back(way.objection.empty() ? distinct_positions(table, way) : 0);
  }
  const std::size_t most = std::ranges::max(counts);
  for (std::size_t at = 0; at < found.size(); ++at) {
    if (found[at].objection.empty() && 3 * counts[at] < most)
      found[at].objection = "most of its values are missing or the same";
  }
}

/// Positions within a field of view or a zone lose to those that hold across all of them.
void object_to_local_values(const Table& table, std::vector<Contender>& found) {
  const auto object = [&](const std::string& reason, const auto& is_local) {
    std::vector<Contender*> local;
    bool has_global = false;
    for (Contender& way : found) {
      if (!way.objection.empty()) continue;
      const bool is_own = way.kind == PositionKind::planar && is_local(way);
      if (is_own) local.push_back(&way);
      has_global = has_global || (!is_own && !way.is_loose);
    }
    for (Contender* way : local) way->objection = has_global ? reason : "";
  };
  int fields_left = 8;
  for (std::size_t column = 0; column < table.header.size() && fields_left > 0; ++column) {
    const std::string heading = in_quotes(table.header[column]);
    if (has_several_systems(table, column)) {
      object("its values are in several systems, as " + heading + " says",
             [](const Contender&) { return true; });
    } else if (layering_of(table.header[column]) == Layering::field) {
      --fields_left;
      object("its values start again in each " + heading,
             [&](const Contender& way) { return starts_again_in_each(table, way, column); });
    }
  }
  const auto is_called_global = [&](const Contender& way) {
    return !way.is_loose && way.objection.empty() &&
           folded(table.header[way.x]).find("global") != std::string::npos;
  };
  const auto global = std::ranges::find_if(found, is_called_global);
  if (global == found.end()) return;
  object("its values are no copy of the global ones",
         [&](const Contender& way) { return !is_same_map(table, way, *global); });
}

std::string options_for(const Table& table, const PositionColumns& way) {
  const auto [x_option, y_option] = options_naming(way.kind);
  const std::string x = fmt::format("{} {}", x_option, in_quotes(table.header[way.x]));
  return way.x == way.y ? x : fmt::format("{} {} {}", x, y_option, in_quotes(table.header[way.y]));
}

bool share_a_column(const PositionColumns& one, const PositionColumns& other) {
  return one.x == other.x || one.y == other.y;
}

void refuse_equals(const Table& table, const Contender& chosen, const std::vector<Contender>& found) {
  for (const Contender& other : found) {
    const bool is_equal = other.kind == chosen.kind && other.rank == chosen.rank &&
                          other.is_loose == chosen.is_loose &&
                          other.objection.empty() == chosen.objection.empty();
    const bool differs_in_x = other.x != chosen.x;
    if (&other == &chosen || !is_equal ||
        !(share_a_column(chosen, other) || table.header[other.x] == table.header[chosen.x]))
      continue;
    const auto [x_option, y_option] = options_naming(chosen.kind);
    throw InputError(fmt::format(
        "{}: the columns {} could each be the same coordinate; name one exactly with {}, or rename one",
        table.source,
        listed_in_quotes(differs_in_x ? table.headings({chosen.x, other.x})
                                      : table.headings({chosen.y, other.y})),
        differs_in_x ? x_option : y_option));
  }
}

void note_rivals(const Table& table, const Contender& chosen, const std::vector<Contender>& found,
                 std::vector<std::string>& notes) {
  constexpr std::size_t most_shown = 3;
  std::vector<std::string> rivals;
  for (const Contender& other : found) {
    if (&other == &chosen || (other.is_loose && !share_a_column(chosen, other) && &other > &chosen)) continue;
    rivals.push_back(options_for(table, other) +
                     (other.objection.empty() ? "" : " (" + other.objection + ")"));
  }
  if (rivals.empty()) return;
  notes.push_back(fmt::format("{} gives positions in more than one way; they were read from {}. {} {}.",
                              table.source, position_headings(table, chosen),
                              rivals.size() == 1 ? "The other is" : "The others are",
                              listed(rivals, most_shown)));
}

[[noreturn]] void refuse_without_positions(const Table& table, const ColumnOptions& options) {
  for (const std::string& name : {options.x, options.y, options.gridref, options.lon, options.lat, options.ra,
                                  options.dec, options.wkt}) {
    if (!name.empty()) static_cast<void>(table.column(name));
  }
  if (const std::optional<PositionKind> kind = kind_named_in(options)) {
    const auto [x_option, y_option] = options_naming(*kind);
    throw InputError(fmt::format("{}: has the columns {}; name two of one row with {} and {}", table.source,
                                 listed_in_quotes(table.header), x_option, y_option));
  }
  throw InputError(fmt::format(
      "{}: no header names the positions; the likeliest row has {}. Give --x-column and --y-column, "
      "--gridref-column, --lon-column and --lat-column, --ra-column and --dec-column, or --wkt-column. Add a "
      "header such as x,y,type if "
      "the "
      "file has none, or give it with --column-names",
      table.source, listed_in_quotes(table.header)));
}

void remark_on_choice(const Table& table, const Contender& chosen, const ColumnOptions& options,
                      Records& records) {
  constexpr std::size_t beyond_chance = 10;
  const bool is_unaided = !kind_named_in(options);
  const std::string headings = position_headings(table, chosen);
  const auto [x_option, y_option] = options_naming(chosen.kind);
  if (is_unaided && chosen.x == 0 && table.rows() >= beyond_chance &&
      numbers_the_rows(table, chosen.x, chosen.y)) {
    records.warnings.push_back(
        fmt::format("The column {} of {} was read as a coordinate, but seems only to count the rows. {} "
                    "names the right one.",
                    in_quotes(table.header[chosen.x]), table.source, x_option));
  } else if (chosen.x_end && is_unaided) {
    records.notes.push_back(fmt::format("The positions are {}.", headings));
  } else if (chosen.is_loose && !is_unaided) {
    records.notes.push_back(fmt::format("The positions were read from {}; give both {} and {} to choose.",
                                        headings, x_option, y_option));
  }
}

}  // namespace

PositionColumns choose_position(const Table& table, const ColumnOptions& options, Records& records) {
  const bool is_unaided = !kind_named_in(options);
  if (is_unaided && table.is_features) return {PositionKind::geometry, 0, 1};
  std::vector<Contender> found;
  for (const NamedPosition& way : positions_in(table.header, options)) found.push_back({way});
  if (is_unaided) add_unnamed_positions(table, found);
  if (table.is_astronomical)
    std::stable_partition(found.begin(), found.end(),
                          [](const Contender& way) { return way.kind == PositionKind::sky; });
  if (found.empty()) refuse_without_positions(table, options);
  if (!table.fault.empty()) throw InputError(table.fault);
  if (found.size() > 1) {
    object_to_poor_values(table, found);
    if (options.group.empty()) object_to_local_values(table, found);
  }
  const auto unopposed = std::ranges::find(found, "", &Contender::objection);
  const Contender& chosen = unopposed == found.end() ? found.front() : *unopposed;
  refuse_equals(table, chosen, found);
  const auto [x_option, y_option] = options_naming(chosen.kind);
  if (chosen.x == chosen.y && std::string_view(x_option) != y_option) {
    throw InputError(fmt::format("{}: the column {} is given for both coordinates; check {} and {}",
                                 table.source, in_quotes(table.header[chosen.x]), x_option, y_option));
  }
  note_rivals(table, chosen, found, records.notes);
  remark_on_choice(table, chosen, options, records);
  return chosen;
}

std::string position_headings(const Table& table, const PositionColumns& columns) {
  if (columns.kind == PositionKind::geometry) return "the geometry";
  if (columns.x == columns.y) return in_quotes(table.header[columns.x]);
  if (!columns.x_end || !columns.y_end) return listed_in_quotes(table.headings({columns.x, columns.y}));
  return "the centres of the boxes " +
         listed_in_quotes(table.headings({columns.x, *columns.x_end, columns.y, *columns.y_end}));
}

}  // namespace compclust

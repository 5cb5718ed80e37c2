#include <array>

#include "report/export/tables.hpp"
#include "report/runs/lone_points.hpp"
#include "spatial/location.hpp"
#include "spatial/measured_parts.hpp"

namespace compclust {
namespace {

/// All that the table says of the points of one piece.
struct PointColumns {
  PointColumns(const RunReader& file, const LoneProbabilities& lone, std::size_t piece)
      : pattern(file.header().pattern),
        points(file.points(piece)),
        measurements(file.measurements(piece)),
        rows(file.rows(piece)),
        alone(lone.of_piece(piece)) {}

  /// Calls visit(heading, cell) for each column that the points have.
  void for_each_cell(std::size_t row, auto visit) const {
    const Point& point = points[row];
    visit("x", point.x);
    visit("y", point.y);
    visit("type", pattern.types[point.type]);
    if (!rows.names.empty()) visit("name", rows.names[row]);
    if (!rows.origins.empty()) {
      visit("file", pattern.files[rows.origins[row].file]);
      visit("line", std::uint64_t{rows.origins[row].line});
    }
    if (!rows.ids.empty()) visit("id", rows.ids[row]);
    if (!pattern.groups.empty()) visit("group", pattern.groups[point.group].name);
    for (const MeasuredPart& part : all_measured_parts) {
      if (!measurements.empty() && measured_parts(pattern).*part.is_present)
        visit(part.name, measurements[row].*part.value);
    }
    visit("probability_alone", alone[row]);
  }

  const PatternInfo& pattern;
  std::vector<Point> points;
  std::vector<Measurement> measurements;
  RowLabels rows;
  std::vector<double> alone;
};

}  // namespace

void write_points(const RunSet& runs, TableWriter& table) {
  const LoneProbabilities lone(runs);
  std::vector<Cell> cells;
  for (std::size_t piece = 0; piece < runs.piece_count(); ++piece) {
    const PointColumns columns(runs.files().front(), lone, piece);
    if (piece == 0) {
      std::vector<std::string> headings;
      columns.for_each_cell(
          0, [&](const char* heading, const Cell& /*cell*/) { headings.emplace_back(heading); });
      table.begin(headings);
    }
    for (std::size_t row = 0; row < columns.points.size(); ++row) {
      cells.clear();
      columns.for_each_cell(row, [&](const char* /*heading*/, const Cell& cell) { cells.push_back(cell); });
      table.row(cells, std::array{location_of(columns.points[row])});
    }
  }
}

}  // namespace compclust

#include "input/points/axis_order.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/geo/extent.hpp"
#include "input/text/strings.hpp"

namespace compclust {
namespace {

bool fits_only_swapped(const Records& records, std::size_t file, const Box& area_of_use) {
  constexpr double leeway_degrees = 0.2;
  const CoordinateSystem& system = records.files[file].system;
  const Transformation to_degrees = Transformation::to_degrees(system.crs, system.unit);
  const Box area = widened(area_of_use, leeway_degrees);
  std::size_t as_read = 0;
  std::size_t swapped = 0;
  for (std::size_t row = 0; row < records.rows.size(); row += records.rows.size() / 200 + 1) {
    const Point& point = records.rows[row].point;
    if (records.rows[row].file != file) continue;
    as_read += covers(area, to_degrees({point.x, point.y}));
    swapped += covers(area, to_degrees({point.y, point.x}));
  }
  return swapped > 2 * as_read;
}

}  // namespace

void note_axis_order(const std::vector<PointTable>& files, Records& records) {
  for (std::size_t number = 0; number < files.size(); ++number) {
    const RecordFile& file = records.files[number];
    const Columns& columns = files[number].columns;
    if (columns.kind != PositionKind::planar || file.is_degrees || file.system.crs.empty()) continue;
    const std::string& x = files[number].table.header[columns.x];
    const std::string& y = files[number].table.header[columns.y];
    if (!is_coordinate_key(" x ", parse_heading(x).key)) continue;
    const CrsFacts facts = crs_facts(file.system.crs);
    if (!facts.is_northing_first) continue;
    const bool is_swapped = facts.area_of_use && fits_only_swapped(records, number, *facts.area_of_use);
    (is_swapped ? records.warnings : records.notes)
        .push_back(fmt::format(
            "In {0}, {1} was read as the easting and {2} as the northing, but {3} puts the northing "
            "first and its users often call that X. {4} --x-column {2} --y-column {1}.",
            file.source, in_quotes(x), in_quotes(y), in_quotes(file.system.crs),
            is_swapped ? "The points lie where it is used only if they are swapped, so give"
                       : "If this file does, give"));
  }
}

}  // namespace compclust

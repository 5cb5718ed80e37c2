#include <algorithm>
#include <cmath>

#include "fuzz_check.hpp"
#include "input/input_limits.hpp"
#include "input/points/position_names.hpp"
#include "input/points/read_records.hpp"
#include "input/table/read_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [&](std::string bytes) {
    InputOptions options;
    options.drop_missing = size % 2 == 1;
    std::vector<Table> tables;
    tables.push_back(
        parse_table(std::move(bytes), "input", [](const Fields& row) { return names_positions(row, {}); }));
    tables.front().crs.clear();  // PROJ is not under test.
    const std::size_t rows = tables.front().rows();
    const bool has_other_headers = !tables.front().other_headers.empty();
    const Records records = records_of(std::move(tables), {}, options);
    // Only further rows of headings, which have a note or repeat those above the header, may go unread.
    const bool may_drop = options.drop_missing || has_other_headers ||
                          std::ranges::any_of(records.notes, [](const std::string& note) {
                            return note.find("under the header") != std::string::npos;
                          });
    require(may_drop ? records.rows.size() <= rows : records.rows.size() == rows);
    for (const Record& record : records.rows) {
      require(std::abs(record.point.x) <= limits::coordinate &&
              std::abs(record.point.y) <= limits::coordinate);
      require(record.point.type < records.types.size() && !records.types[record.point.type].empty());
    }
  });
}

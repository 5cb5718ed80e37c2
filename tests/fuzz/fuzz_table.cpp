#include <cmath>

#include "fuzz_check.hpp"
#include "input/input_limits.hpp"
#include "input/points/columns.hpp"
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
    const Records records = records_of(std::move(tables), {}, options);
    require(options.drop_missing ? records.rows.size() <= rows : records.rows.size() == rows);
    for (const Record& record : records.rows) {
      require(std::abs(record.point.x) <= limits::coordinate &&
              std::abs(record.point.y) <= limits::coordinate);
      require(record.point.type < records.types.size() && !records.types[record.point.type].empty());
    }
  });
}

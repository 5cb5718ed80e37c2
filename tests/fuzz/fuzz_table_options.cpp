#include <algorithm>

#include "fuzz_check.hpp"
#include "input/points/position_names.hpp"
#include "input/points/read_records.hpp"
#include "input/table/read_table.hpp"

/// The first four lines are --where, --column-names, --x-column and --ignore-columns; the rest is the table.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace compclust;
  return read_or_refused(data, size, [&](std::string bytes) {
    InputOptions options;
    options.drop_missing = true;
    options.format.skip_rows = size % 4 / 3;
    for (std::string* value : {&options.where.emplace_back(), &options.format.column_names,
                               &options.columns.x, &options.columns.ignored}) {
      *value = bytes.substr(0, bytes.find('\n'));
      bytes.erase(0, value->size() + 1);
    }
    std::erase(options.where, "");
    const HeaderTest is_header = [&](const Fields& row) { return names_positions(row, options.columns); };
    std::vector<Table> tables;
    tables.push_back(parse_table(std::move(bytes), "input", is_header, options.format));
    tables.front().crs.clear();  // PROJ is not under test.
    const Records records = records_of(std::move(tables), {}, options);
    require(std::ranges::is_sorted(records.rows, {}, &Record::line));
    require(records.rows.empty() || records.rows.front().line > options.format.skip_rows);
  });
}

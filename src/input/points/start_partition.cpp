#include "input/points/start_partition.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "compclust/error.hpp"
#include "input/table/read_table.hpp"
#include "input/text/numbers.hpp"
#include "input/text/strings.hpp"

namespace compclust {

std::vector<PointNumber> read_start_partition(const std::string& file, PointNumber point_count) {
  const Table table = read_table_with(file, {"point", "cluster"});
  const std::size_t point_column = table.column("point");
  const std::size_t cluster_column = table.column("cluster");
  std::vector<std::string_view> clusters(point_count);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view text = table.cell(row, point_column);
    const double number = parse_plain_number(text).value_or(0);
    if (number < 1 || number > point_count || number != std::floor(number)) {
      throw InputError(
          fmt::format("{}:{}: {} is not a point; they are numbered from 1 to {}, as in \"export points\"",
                      table.source, table.line(row), in_quotes(text), point_count));
    }
    std::string_view& cluster = clusters[static_cast<PointNumber>(number) - 1];
    if (!cluster.empty())
      throw InputError(fmt::format("{}: point {} has a second row; keep one", table.where(row), text));
    cluster = table.cell(row, cluster_column);
    if (is_missing(cluster)) {
      throw InputError(
          fmt::format("{}: point {} has no cluster; a point that stands alone needs one of its own",
                      table.where(row), text));
    }
  }
  std::unordered_map<std::string_view, PointNumber> lowest;
  std::vector<PointNumber> labels(point_count);
  for (PointNumber point = 0; point < point_count; ++point) {
    if (clusters[point].empty()) {
      throw InputError(
          fmt::format("{}: has no row for point {} of {}; it must come from the same points and options",
                      table.source, point + 1, point_count));
    }
    labels[point] = lowest.try_emplace(clusters[point], point).first->second;
  }
  return labels;
}

}  // namespace compclust

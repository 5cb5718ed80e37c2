#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "input/geo/extent.hpp"
#include "input/table/table.hpp"

// What a column's heading and values say about its use.

namespace compclust {

/// Evenly spaced, and enough to judge a column by.
std::vector<std::size_t> sample_rows(const Table& table);

/// With either decimal mark, which is good enough for evidence.
std::optional<double> rough_number(std::string_view text);

/// Whether over half of the filled cells of a sample pass the test.
bool is_mostly(const Table& table, std::size_t column, const std::function<bool(std::string_view)>& passes);

/// Whether the values run 1, 2, 3 or 0, 1, 2.
bool counts_rows(const Table& table, std::size_t column);

/// What separates points that have the same x and y, if a column with such a heading varies.
enum class Layering {
  none,
  depth,
  time,
  field,     ///< An image or a plot, which may have coordinates of its own.
  occasion,  ///< A year or a census, which usually only dates a record.
};

Layering layering_of(const std::string& heading);

/// Whether the column names a UTM zone or a coordinate system for each row.
bool names_map_systems(const Table& table, std::size_t column);

/// Equal for cells that name the same system, as the zones 17S and 17T do.
std::string map_system_in(std::string_view cell);

/// The extent of the points that have one value in a column.
struct ValuePatch {
  Box extent = no_extent;
  std::uint64_t group = 0;  ///< Only patches of one group can lie over each other.
};

/// Whether many lie over another, rather than side by side as the tiles of a mosaic do.
bool lie_over_each_other(const std::vector<ValuePatch>& patches);

}  // namespace compclust

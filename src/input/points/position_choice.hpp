#pragma once

#include <string>

#include "input/points/position_names.hpp"
#include "input/points/records.hpp"

namespace compclust {

/// Picks the columns of the position by their headings and values. Adds to `records` a note if others could
/// have been meant, and a warning if these look wrong. Throws InputError when there are none, or when two fit
/// equally well.
PositionColumns choose_position(const Table& table, const ColumnOptions& options, Records& records);

/// Their headings, in quotes.
std::string position_headings(const Table& table, const PositionColumns& columns);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <vector>

#include "input/points/columns.hpp"
#include "input/points/records.hpp"

namespace compclust {

/// Warns of each unread column, such as z, frame or image, whose values would keep apart points that the
/// analysis lays over each other. `rows` holds the row of its table for each record. Throws InputError when
/// the positions are in several UTM zones.
void warn_of_overlays(const std::vector<PointTable>& files, const std::vector<std::uint32_t>& rows,
                      Records& records);

}  // namespace compclust

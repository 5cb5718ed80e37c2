#pragma once

#include <vector>

#include "input/points/columns.hpp"
#include "input/points/records.hpp"

namespace compclust {

/// Many national systems call the northing X. Says how columns called x and y were read in such a system, and
/// warns if the points then lie outside it but would fit the other way round.
void note_axis_order(const std::vector<PointTable>& files, Records& records);

}  // namespace compclust

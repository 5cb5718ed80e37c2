#pragma once

#include <string>

#include "input/points/records.hpp"

namespace compclust {

/// Brings the errors into `unit`, that of x and y, and z with its errors into one unit, which is `unit` too
/// where their headings allow. Throws InputError for a heading whose unit cannot be converted.
void convert_measurements(Records& records, const std::string& unit);

}  // namespace compclust

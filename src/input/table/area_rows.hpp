#pragma once

#include <cstddef>
#include <vector>

#include "compclust/spatial/window.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// A row of features that holds the centre of a polygon.
struct AreaRow {
  std::size_t row = 0;
  Box extent;
};

/// Takes out the areas that surround most of the other rows, since those are boundaries and not things. Notes
/// that, with the `regions` that were left out before, and that the rest stand for their centres. Throws
/// InputError when the table is nothing but one area.
void settle_areas(Table& table, const std::vector<AreaRow>& areas, std::size_t regions = 0);

}  // namespace compclust

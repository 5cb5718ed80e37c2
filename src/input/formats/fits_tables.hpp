#pragma once

#include <string>
#include <vector>

#include "input/formats/layer_choice.hpp"
#include "input/table/table.hpp"

namespace compclust {

/// A table for each chosen binary or ASCII table of a FITS file. Those fit whose columns pass `is_header`.
/// A column's unit follows its name in brackets, and columns of arrays are left out.
std::vector<Table> parse_fits_tables(std::string bytes, const std::string& source,
                                     const HeaderTest& is_header, LayerChoice& choice);

}  // namespace compclust

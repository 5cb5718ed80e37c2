#pragma once

#include <string>
#include <vector>

#include "input/region/region_files.hpp"

namespace compclust {

std::vector<Polygon> transformed(std::vector<Polygon> polygons, const CoordinateSystem& from,
                                 const CoordinateSystem& to, const Whereabouts& pattern = {});

/// Which of `readings` puts the polygons around the points: the first that holds any of them and is not
/// absurdly larger than they are, else the first that holds any, with a note. Throws InputError with the
/// likely cause if none does, or if a slip of unit explains the size. `what` names the region in messages.
CoordinateSystem reading_that_fits(const std::vector<Polygon>& polygons,
                                   const std::vector<CoordinateSystem>& readings, const PointsSeen& points,
                                   const std::string& what, std::vector<std::string>& notes);

Box extent_of(const std::vector<Polygon>& polygons);

}  // namespace compclust

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input/region/region_files.hpp"
#include "parallel/communicator.hpp"
#include "spatial/measured_parts.hpp"
#include "spatial/pattern_info.hpp"

namespace compclust {

/// Observations whose points are read but not yet checked against a window. The functions that take one are
/// collective. Until the pattern is broadcast, only the root's notes, warnings, unit and crs
/// count.
struct Draft {
  Communicator world;
  PatternInfo pattern;
  PointSlice slice;
  std::string source;  ///< The input, as messages call it.
  /// On the root: where the point with this number stands in the input, as in "sites.csv:14".
  std::function<std::string(PointNumber)> where;
  std::optional<Window> own_window;                  ///< One that came with the points.
  std::optional<std::pair<double, double>> z_range;  ///< --z-range, or one that came with the points.
  bool were_degrees = false;
};

/// Groups with these names, whose counts, windows and densities are yet to be set.
std::vector<Group> groups_named(std::vector<std::string> names);

/// Says which measurements the points have. The range of z is yet to be set.
void declare_measured(PatternInfo& pattern, MeasuredParts parts);

/// Sets the pattern's counts and the slice's first row from the points.
void recount(Draft& draft);

/// Removes the points for whose row of the slice `is_dropped` holds.
void drop_points(Draft& draft, const std::function<bool(std::size_t)>& is_dropped);

/// Removes the groups that have no point, with a note.
void drop_empty_groups(Draft& draft);

/// Removes the types that have no point, with a note. Throws InputError unless two are left.
void require_two_types(Draft& draft);

/// The same on any number of ranks; the sample is on the root only.
PointsSeen points_seen(const Draft& draft);

/// The least and the largest of one member, over all ranks.
std::pair<double, double> range_of(const Communicator& world, const std::vector<Measurement>& measurements,
                                   double Measurement::*member);

void broadcast(const Communicator& world, Window& window);
void broadcast(const Communicator& world, Raster& raster);
void broadcast(const Communicator& world, std::vector<Group>& groups);

}  // namespace compclust

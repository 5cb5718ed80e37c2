#pragma once

#include <span>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "storage/hdf5/reader.hpp"
#include "storage/hdf5/writer.hpp"

// The groups that run files and pattern files share: observed_data and window.

namespace compclust::hdf5 {

void create_points(Writer& file, const Axis& points);
void append_points(Writer& file, std::span<const Point> points);
/// Refuses a coordinate that is not finite, and a type beyond `types`.
[[nodiscard]] std::vector<Point> read_points(const Reader& file, hsize_t first, hsize_t count,
                                             std::size_t types);

void write_window(Writer& file, const Window& window);
[[nodiscard]] Window read_window(const Reader& file);

}  // namespace compclust::hdf5

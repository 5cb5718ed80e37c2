#pragma once

#include <span>

#include "compclust/spatial/pattern.hpp"
#include "compclust/spatial/window.hpp"
#include "spatial/measured_parts.hpp"
#include "storage/hdf5/reader.hpp"
#include "storage/hdf5/writer.hpp"

// The groups that run files and pattern files share: observed_data and window.

namespace compclust::hdf5 {

void create_points(Writer& file, const Axis& points, bool are_grouped);
void append_points(RowSink& file, std::span<const Point> points);
/// Refuses a coordinate that is not finite, a type beyond `types` and a group beyond `groups`, if any.
[[nodiscard]] std::vector<Point> read_points(const Reader& file, hsize_t first, hsize_t count,
                                             std::size_t types, std::size_t groups);

void create_measurements(Writer& file, const Axis& points, MeasuredParts parts);
void append_measurements(RowSink& file, std::span<const Measurement> measurements);
[[nodiscard]] MeasuredParts measured_parts(const Reader& file);
/// Empty when the file has none.
[[nodiscard]] std::vector<Measurement> read_measurements(const Reader& file, hsize_t first, hsize_t count);

void write_window(Writer& file, const Window& window);
[[nodiscard]] Window read_window(const Reader& file);

}  // namespace compclust::hdf5

#include "storage/hdf5/pattern_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compclust/error.hpp"
#include "spatial/packed_regions.hpp"

namespace compclust::hdf5 {
namespace {

constexpr const char* groups_of_points = "observed_data/group";

std::string path_of(const MeasuredPart& part) { return std::string("observed_data/") + part.name; }

void read_groups_of(const Reader& file, hsize_t first, std::size_t groups, std::vector<Point>& points) {
  const auto group = file.rows<GroupIndex>(groups_of_points, first, points.size());
  file.require(group.size() == points.size(), groups_of_points);
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (group[row] == 0 || group[row] > groups) {
      throw InputError(fmt::format("{}: point {} has group {}, but the file names groups 1 to {}",
                                   file.path().string(), first + row + 1, group[row], groups));
    }
    points[row].group = group[row] - 1;
  }
}

}  // namespace

void create_points(Writer& file, const Axis& points, bool are_grouped) {
  file.create<double>("observed_data/x", {points});
  file.create<double>("observed_data/y", {points});
  file.create<TypeIndex>("observed_data/type", {points});
  if (are_grouped) file.create<GroupIndex>(groups_of_points, {points});
}

void append_points(RowSink& file, std::span<const Point> points) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::vector<TypeIndex> type(points.size());
  for (std::size_t row = 0; row < points.size(); ++row) {
    x[row] = points[row].x;
    y[row] = points[row].y;
    type[row] = points[row].type + 1;
  }
  file.append("observed_data/x", x);
  file.append("observed_data/y", y);
  file.append("observed_data/type", type);
  if (!file.has_table(groups_of_points)) return;
  std::vector<GroupIndex> group(points.size());
  std::ranges::transform(points, group.begin(), [](const Point& point) { return point.group + 1; });
  file.append(groups_of_points, group);
}

std::vector<Point> read_points(const Reader& file, hsize_t first, hsize_t count, std::size_t types,
                               std::size_t groups) {
  const auto x = file.rows<double>("observed_data/x", first, count);
  const auto y = file.rows<double>("observed_data/y", first, count);
  const auto type = file.rows<TypeIndex>("observed_data/type", first, count);
  file.require(x.size() == count && y.size() == count && type.size() == count, "observed_data");
  std::vector<Point> points(count);
  for (std::size_t row = 0; row < count; ++row) {
    if (!std::isfinite(x[row]) || !std::isfinite(y[row])) {
      throw InputError(fmt::format("{}: point {} is at ({}, {}); coordinates must be finite",
                                   file.path().string(), first + row + 1, x[row], y[row]));
    }
    if (type[row] == 0 || type[row] > types) {
      throw InputError(fmt::format("{}: point {} has type {}, but the file names types 1 to {}",
                                   file.path().string(), first + row + 1, type[row], types));
    }
    points[row] = {x[row], y[row], static_cast<TypeIndex>(type[row] - 1)};
  }
  if (groups > 0) read_groups_of(file, first, groups, points);
  return points;
}

void create_measurements(Writer& file, const Axis& points, MeasuredParts parts) {
  for (const MeasuredPart& part : all_measured_parts) {
    if (parts.*part.is_present) file.create<double>(path_of(part), {points});
  }
}

void append_measurements(RowSink& file, std::span<const Measurement> measurements) {
  std::vector<double> values(measurements.size());
  for (const MeasuredPart& part : all_measured_parts) {
    if (!file.has_table(path_of(part))) continue;
    std::ranges::transform(measurements, values.begin(), part.value);
    file.append(path_of(part), values);
  }
}

MeasuredParts measured_parts(const Reader& file) {
  MeasuredParts parts;
  for (const MeasuredPart& part : all_measured_parts) parts.*part.is_present = file.has_table(path_of(part));
  return parts;
}

std::vector<Measurement> read_measurements(const Reader& file, hsize_t first, hsize_t count) {
  std::vector<Measurement> measurements;
  for (const MeasuredPart& part : all_measured_parts) {
    if (!file.has_table(path_of(part))) continue;
    const auto values = file.rows<double>(path_of(part), first, count);
    file.require(values.size() == count, path_of(part));
    measurements.resize(count);
    for (std::size_t row = 0; row < count; ++row) measurements[row].*part.value = values[row];
  }
  return measurements;
}

void write_window(Writer& file, const Window& window) {
  PackedWindows packed;
  packed.add(window);
  for_each_ring_column(packed, [&](const std::string& name, const char* axis, const auto& column) {
    file.column("window/" + name, axis, column);
  });
}

Window read_window(const Reader& file) {
  PackedWindows packed;
  for_each_ring_column(packed, [&](const std::string& name, const char* /*axis*/, auto& column) {
    file.column("window/" + name, column);
  });
  packed.rings.push_back(packed.vertices.size());
  file.require(packed.is_sound(), "window");
  return packed.unpack().front();
}

}  // namespace compclust::hdf5

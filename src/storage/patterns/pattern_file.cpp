#include "storage/patterns/pattern_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string_view>
#include <unordered_set>

#include "compclust/error.hpp"
#include "storage/hdf5/pattern_tables.hpp"

namespace compclust {
namespace {

constexpr hdf5::Format pattern_format{"compclust pattern", 2, "compclust simulate"};
constexpr const char* true_clusters = "observed_data/cluster";
constexpr const char* group_names = "observed_data/group_name";

/// The oldest version that can hold the pattern.
hdf5::Format pattern_format_of(const PatternHeader& header) {
  return {pattern_format.name, header.groups.empty() && !header.measured.any() ? 1 : 2,
          pattern_format.made_by};
}

void read_flexible_header(const hdf5::Reader& file, PatternHeader& header) {
  header.measured = hdf5::measured_parts(file);
  const auto refuse = [&](std::string_view fault) {
    throw InputError(fmt::format("{}: {}", file.path().string(), fault));
  };
  if (header.measured.z_error && !header.measured.z) refuse("has observed_data/z_error, but no z");
  if (file.has_table("observed_data/group") != file.has_table(group_names))
    refuse("has only one of observed_data/group and group_name; give both or neither");
  if (file.has_table(group_names)) file.column(group_names, header.groups);
  if (header.groups.size() > max_groups)
    refuse(fmt::format("has more groups than the limit of {}", max_groups));
  if (std::unordered_set<std::string_view>(header.groups.begin(), header.groups.end()).size() <
      header.groups.size())
    refuse("two groups have the same name; give each its own");
  if (!header.measured.z) return;
  if (file.has_attribute("observed_data/z_unit")) file.attribute("observed_data/z_unit", header.z_unit);
  if (!file.has_attribute("observed_data/z_low")) return;
  auto& [low, high] = header.z_range.emplace();
  file.attribute("observed_data/z_low", low);
  file.attribute("observed_data/z_high", high);
  if (!(low < high && std::isnormal(high - low))) refuse("observed_data/z_low is not below z_high");
}

/// In steps, so that the columns and the rows made of them are not both held whole.
template <class Read>
auto read_in_steps(PointNumber first, PointNumber count, Read read) {
  constexpr std::size_t step = 65536;
  decltype(read(0, 0)) rows;
  rows.reserve(count);
  while (rows.size() < count) {
    const auto next = read(first + rows.size(), std::min(step, count - rows.size()));
    rows.insert(rows.end(), next.begin(), next.end());
  }
  return rows;
}

}  // namespace

bool is_hdf5_file(const std::filesystem::path& path) {
  std::error_code missing;
  return std::filesystem::is_regular_file(path, missing) &&
         hdf5::has_signature(Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)));
}

struct PatternWriter::File : hdf5::Writer {
  using Writer::Writer;
};

PatternWriter::PatternWriter(const std::filesystem::path& path, const PatternHeader& header)
    : file_(std::make_unique<File>(path, pattern_format_of(header))) {
  constexpr hsize_t chunk_points = 8192;
  const hdf5::Axis points{"point", chunk_points, true};
  hdf5::create_points(*file_, points, !header.groups.empty());
  hdf5::create_measurements(*file_, points, header.measured);
  file_->create<std::uint32_t>(true_clusters, {points});
  file_->column("observed_data/type_name", "type_number", header.types);
  file_->attribute("observed_data/unit", header.unit);
  file_->attribute("observed_data/crs", header.crs);
  if (header.window) hdf5::write_window(*file_, *header.window);
  if (!header.groups.empty()) file_->column(group_names, "group_number", header.groups);
  if (header.measured.z) file_->attribute("observed_data/z_unit", header.z_unit);
  if (!header.z_range) return;
  file_->attribute("observed_data/z_low", header.z_range->first);
  file_->attribute("observed_data/z_high", header.z_range->second);
}

PatternWriter::~PatternWriter() = default;

void PatternWriter::append(std::span<const Point> points, std::span<const std::uint32_t> clusters,
                           std::span<const Measurement> measurements) {
  if (points.size() != clusters.size()) throw std::logic_error("each point needs its true cluster");
  hdf5::append_points(*file_, points);
  hdf5::append_measurements(*file_, measurements);
  file_->append(true_clusters, clusters);
}

void PatternWriter::commit() { file_->commit(); }

struct PatternReader::File : hdf5::Reader {
  using Reader::Reader;
  PatternHeader header;
  PointNumber point_count = 0;
};

PatternReader::PatternReader(const std::filesystem::path& path)
    : file_(std::make_unique<File>(path, pattern_format)) {
  PatternHeader& header = file_->header;
  file_->column("observed_data/type_name", header.types);
  if (file_->has_attribute("observed_data/unit")) file_->attribute("observed_data/unit", header.unit);
  if (file_->has_attribute("observed_data/crs")) file_->attribute("observed_data/crs", header.crs);
  if (file_->has_table("window/x")) header.window = hdf5::read_window(*file_);
  std::int32_t format = 0;
  file_->attribute("format_version", format);
  if (format >= 2) read_flexible_header(*file_, header);

  const hdf5::Shape& shape = file_->shape("observed_data/x");
  file_->require(shape == file_->shape("observed_data/y") && shape == file_->shape("observed_data/type"),
                 "observed_data");
  constexpr PointNumber most_points = std::numeric_limits<PointNumber>::max() - 1;
  if (shape.front() > most_points || header.types.size() > max_types) {
    throw InputError(fmt::format("{}: the file has {} points of {} types; the limits are {} and {}",
                                 path.string(), shape.front(), header.types.size(), most_points, max_types));
  }
  file_->point_count = static_cast<PointNumber>(shape.front());
}

PatternReader::~PatternReader() = default;
PatternReader::PatternReader(PatternReader&&) noexcept = default;
PatternReader& PatternReader::operator=(PatternReader&&) noexcept = default;

const PatternHeader& PatternReader::header() const { return file_->header; }

PointNumber PatternReader::point_count() const { return file_->point_count; }

std::vector<Point> PatternReader::points(PointNumber first, PointNumber count) const {
  return read_in_steps(first, count, [&](hsize_t from, hsize_t rows) {
    return hdf5::read_points(*file_, from, rows, header().types.size(), header().groups.size());
  });
}

std::vector<Measurement> PatternReader::measurements(PointNumber first, PointNumber count) const {
  if (!header().measured.any()) return {};
  return read_in_steps(
      first, count, [&](hsize_t from, hsize_t rows) { return hdf5::read_measurements(*file_, from, rows); });
}

std::vector<std::uint32_t> PatternReader::clusters(PointNumber first, PointNumber count) const {
  if (!file_->has_table(true_clusters)) return {};
  return file_->rows<std::uint32_t>(true_clusters, first, count);
}

}  // namespace compclust

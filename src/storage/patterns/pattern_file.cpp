#include "storage/patterns/pattern_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <limits>

#include "compclust/error.hpp"
#include "storage/hdf5/pattern_tables.hpp"

namespace compclust {
namespace {

constexpr hdf5::Format pattern_format{"compclust pattern", 1, "compclust simulate"};
constexpr const char* true_clusters = "observed_data/cluster";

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
    : file_(std::make_unique<File>(path, pattern_format)) {
  constexpr hsize_t chunk_points = 8192;
  const hdf5::Axis points{"point", chunk_points, true};
  hdf5::create_points(*file_, points, false);
  file_->create<std::uint32_t>(true_clusters, {points});
  file_->column("observed_data/type_name", "type_number", header.types);
  file_->attribute("observed_data/unit", header.unit);
  file_->attribute("observed_data/crs", header.crs);
  if (header.window) hdf5::write_window(*file_, *header.window);
}

PatternWriter::~PatternWriter() = default;

void PatternWriter::append(std::span<const Point> points, std::span<const std::uint32_t> clusters) {
  if (points.size() != clusters.size()) throw std::logic_error("each point needs its true cluster");
  hdf5::append_points(*file_, points);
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
  // In steps, so that the columns and the points are not both held whole.
  constexpr std::size_t step = 65536;
  std::vector<Point> points;
  points.reserve(count);
  while (points.size() < count) {
    const std::vector<Point> next = hdf5::read_points(
        *file_, first + points.size(), std::min(step, count - points.size()), header().types.size(), 0);
    points.insert(points.end(), next.begin(), next.end());
  }
  return points;
}

std::vector<std::uint32_t> PatternReader::clusters(PointNumber first, PointNumber count) const {
  if (!file_->has_table(true_clusters)) return {};
  return file_->rows<std::uint32_t>(true_clusters, first, count);
}

}  // namespace compclust

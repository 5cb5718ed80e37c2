#include "storage/runs/run_reader.hpp"

#include <algorithm>
#include <numeric>

#include "storage/hdf5/pattern_tables.hpp"
#include "storage/runs/run_layout.hpp"

namespace compclust {

struct RunReader::File : hdf5::Reader {
  using Reader::Reader;

  struct Rows {
    hsize_t first;
    hsize_t count;
  };

  [[nodiscard]] Rows points_of(std::size_t piece) const {
    const hsize_t first = piece * piece_points;
    return {first, std::min<hsize_t>(piece_points, header.pattern.point_count - first)};
  }

  /// A piece's share of the table whose ends `index` lists.
  [[nodiscard]] Rows share_of(const char* index, std::size_t piece) const {
    const auto end = [&](std::size_t at) { return read<std::uint64_t>(index, {at, 1}).front(); };
    const hsize_t first = piece == 0 ? 0 : end(piece - 1);
    return {first, end(piece) - first};
  }

  template <class Value = std::uint32_t>
  [[nodiscard]] std::vector<Value> read(const char* path, Rows part, hsize_t width = 1) const {
    require(hdf5::row_width(shape(path)) == width, path);
    return rows<Value>(path, part.first, part.count);
  }

  /// Numbers that the file counts from 1 to `last`, counted from 0.
  [[nodiscard]] std::vector<std::uint32_t> read_indices(const char* path, Rows part, std::uint32_t last,
                                                        hsize_t width = 1) const {
    std::vector<std::uint32_t> numbers = read(path, part, width);
    for (std::uint32_t& number : numbers) --number;
    require(numbers.empty() || std::ranges::max(numbers) < last, path);
    return numbers;
  }

  void require_total(const std::vector<std::uint32_t>& lengths, std::size_t total, const char* path) const {
    require(std::accumulate(lengths.begin(), lengths.end(), std::size_t{0}) == total, path);
  }

  [[nodiscard]] std::vector<std::string> read_texts(const TextTables& tables, std::size_t piece) const {
    if (!has_table(tables.lengths)) return {};
    const auto lengths = read(tables.lengths, points_of(piece));
    const auto bytes = read<std::uint8_t>(tables.bytes, share_of(tables.piece_ends, piece));
    require_total(lengths, bytes.size(), tables.lengths);
    std::vector<std::string> texts;
    const std::uint8_t* next = bytes.data();
    for (const std::uint32_t length : lengths) {
      texts.emplace_back(next, next + length);
      next += length;
    }
    return texts;
  }

  [[nodiscard]] std::vector<RowOrigin> read_origins(std::size_t piece) const {
    if (!has_table("rows/line")) return {};
    const std::size_t file_count = header.pattern.files.size();
    require(file_count > 0, "rows/file_name");
    const auto lines = read("rows/line", points_of(piece));
    const auto files = file_count > 1 ? read_indices("rows/file", points_of(piece), file_count)
                                      : std::vector<std::uint32_t>(lines.size());
    std::vector<RowOrigin> origins(lines.size());
    for (std::size_t row = 0; row < lines.size(); ++row) origins[row] = {files[row], lines[row]};
    return origins;
  }

  RunHeader header;
};

RunReader::RunReader(const std::filesystem::path& path) : file_(std::make_unique<File>(path, run_format)) {
  file_->header = read_run_header(*file_);
  PointNumber points_a_piece = 0;
  file_->attribute("pieces/points", points_a_piece);
  file_->require(points_a_piece == piece_points, "pieces/points");
  file_->require(file_->shape("observed_data/x").front() == header().pattern.point_count, "observed_data/x");
  file_->require(file_->shape("posterior/chain").front() == header().settings.chains, "posterior/chain");
}

RunReader::~RunReader() = default;
RunReader::RunReader(RunReader&&) noexcept = default;
RunReader& RunReader::operator=(RunReader&&) noexcept = default;

const std::filesystem::path& RunReader::path() const { return file_->path(); }

const RunHeader& RunReader::header() const { return file_->header; }

ChainDraws RunReader::draws(std::size_t chain) const { return read_run_draws(*file_, header(), chain); }

SetHistograms RunReader::sets(std::size_t chain, bool with_groups) const {
  return read_set_histograms(*file_, header(), chain, with_groups);
}

std::size_t RunReader::piece_count() const {
  return (std::size_t{header().pattern.point_count} + piece_points - 1) / piece_points;
}

std::vector<Point> RunReader::points(std::size_t piece) const {
  const File::Rows part = file_->points_of(piece);
  const PatternInfo& pattern = header().pattern;
  return hdf5::read_points(*file_, part.first, part.count, pattern.types.size(), pattern.groups.size());
}

std::vector<Measurement> RunReader::measurements(std::size_t piece) const {
  const File::Rows part = file_->points_of(piece);
  return hdf5::read_measurements(*file_, part.first, part.count);
}

RowLabels RunReader::rows(std::size_t piece) const {
  return {file_->read_texts(name_tables, piece), file_->read_texts(id_tables, piece),
          file_->read_origins(piece)};
}

std::vector<std::vector<PointNumber>> RunReader::labels(std::size_t piece) const {
  const File::Rows part = file_->points_of(piece);
  const hsize_t replicas = hdf5::row_width(file_->shape("state/label"));
  const auto by_point = file_->read_indices("state/label", part, header().pattern.point_count, replicas);
  std::vector labels(replicas, std::vector<PointNumber>(part.count));
  for (std::size_t replica = 0; replica < replicas; ++replica) {
    for (std::size_t point = 0; point < part.count; ++point)
      labels[replica][point] = by_point[point * replicas + replica];
  }
  return labels;
}

LinkRows RunReader::links(std::size_t piece) const {
  const File::Rows part = file_->share_of("pieces/link_end", piece);
  const PointNumber points = header().pattern.point_count;
  return {.a = file_->read_indices("links/a", part, points),
          .b = file_->read_indices("links/b", part, points),
          .counts = file_->read("links/count", part, header().settings.chains)};
}

ClusterRows RunReader::clusters(std::size_t piece) const {
  const File::Rows part = file_->share_of("pieces/cluster_end", piece);
  ClusterRows rows{
      .chain = file_->read_indices("clusters/chain", part, header().settings.chains),
      .size = file_->read("clusters/size", part),
      .count = file_->read("clusters/count", part),
      .inherited = file_->read("clusters/inherited", part),
      .members = file_->read_indices("clusters/members", file_->share_of("pieces/member_end", piece),
                                     header().pattern.point_count)};
  file_->require_total(rows.size, rows.members.size(), "clusters/size");
  return rows;
}

std::vector<std::uint32_t> RunReader::alone(std::size_t piece) const {
  if (!file_->has_table("clusters/alone")) return {};
  return file_->read("clusters/alone", file_->points_of(piece));
}

}  // namespace compclust

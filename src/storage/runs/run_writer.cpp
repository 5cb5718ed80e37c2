#include "storage/runs/run_writer.hpp"

#include <algorithm>
#include <stdexcept>

#include "storage/hdf5/pattern_tables.hpp"
#include "storage/runs/run_layout.hpp"

namespace compclust {
namespace {

std::vector<std::uint32_t> counted_from_one(std::vector<std::uint32_t> numbers) {
  for (std::uint32_t& number : numbers) ++number;
  return numbers;
}

}  // namespace

struct RunWriter::File : hdf5::Writer {
  File(const std::filesystem::path& path, const RunHeader& header)
      : Writer(path, format_of(header)),
        points{"point", header.pattern.point_count},
        pieces{"piece", (points.length + piece_points - 1) / piece_points},
        measured(measured_parts(header.pattern)),
        has_several_files(header.pattern.files.size() > 1) {}

  [[nodiscard]] hdf5::Axis growing(const char* name) const {
    return {name, std::clamp<hsize_t>(points.length, 64, piece_points), true};
  }

  void create_tallies(hsize_t chains) {
    create<PointNumber>("links/a", {growing("link")});
    create<PointNumber>("links/b", {growing("link")});
    create<std::uint32_t>("links/count", {growing("link"), {"chain", chains}});
    number_axis("links/chain", chains);
    for (const char* path : {"clusters/chain", "clusters/size", "clusters/count", "clusters/inherited"})
      create<std::uint32_t>(path, {growing("cluster")});
    create<PointNumber>("clusters/members", {growing("member")});
    for (const char* path : {"pieces/link_end", "pieces/cluster_end", "pieces/member_end"})
      create<std::uint64_t>(path, {pieces});
  }

  void append_tallies(const LinkRows& links, const ClusterRows& clusters) {
    append("links/a", counted_from_one(links.a));
    append("links/b", counted_from_one(links.b));
    append("links/count", links.counts);
    append("clusters/chain", counted_from_one(clusters.chain));
    append("clusters/size", clusters.size);
    append("clusters/count", clusters.count);
    append("clusters/inherited", clusters.inherited);
    append("clusters/members", counted_from_one(clusters.members));
    mark_end("pieces/link_end", "links/a");
    mark_end("pieces/cluster_end", "clusters/size");
    mark_end("pieces/member_end", "clusters/members");
  }

  void append_texts(const TextTables& tables, const std::vector<std::string>& texts, bool is_first) {
    if (texts.empty()) return;
    if (is_first) {
      create<std::uint32_t>(tables.lengths, {points});
      create<std::uint8_t>(tables.bytes, {growing("byte")});
      create<std::uint64_t>(tables.piece_ends, {pieces});
    }
    std::vector<std::uint32_t> lengths;
    std::vector<std::uint8_t> bytes;
    for (const std::string& text : texts) {
      lengths.push_back(text.size());
      bytes.insert(bytes.end(), text.begin(), text.end());
    }
    append(tables.lengths, lengths);
    append(tables.bytes, bytes);
    mark_end(tables.piece_ends, tables.bytes);
  }

  void append_origins(const std::vector<RowOrigin>& origins, bool is_first) {
    if (origins.empty()) return;
    std::vector<std::uint32_t> numbers(origins.size());
    if (is_first) create<std::uint32_t>("rows/line", {points});
    std::ranges::transform(origins, numbers.begin(), &RowOrigin::line);
    append("rows/line", numbers);
    if (!has_several_files) return;
    if (is_first) create<std::uint32_t>("rows/file", {points});
    std::ranges::transform(origins, numbers.begin(), &RowOrigin::file);
    append("rows/file", counted_from_one(numbers));
  }

  void append_labels(const std::vector<std::vector<PointNumber>>& labels, bool is_first) {
    const std::size_t replicas = labels.size();
    if (is_first) create<PointNumber>("state/label", {points, {"replica", replicas}});
    std::vector<PointNumber> by_point(labels.front().size() * replicas);
    for (std::size_t replica = 0; replica < replicas; ++replica) {
      for (std::size_t point = 0; point < labels.front().size(); ++point)
        by_point[point * replicas + replica] = labels[replica].at(point) + 1;
    }
    append("state/label", by_point);
  }

  void mark_end(const char* index, const char* table) {
    append(index, std::vector<std::uint64_t>{rows(table)});
  }

  hdf5::Axis points;
  hdf5::Axis pieces;
  MeasuredParts measured;
  bool has_several_files;
};

RunWriter::RunWriter(const std::filesystem::path& path, const RunHeader& header,
                     const std::vector<ChainDraws>& draws)
    : file_(std::make_unique<File>(path, header)) {
  write_run_draws(*file_, header, draws);
  hdf5::create_points(*file_, file_->points, !header.pattern.groups.empty());
  write_run_header(*file_, header);
  file_->attribute("pieces/points", piece_points);
  file_->create_tallies(header.settings.chains);
}

RunWriter::~RunWriter() = default;

void RunWriter::append(const RunPiece& piece) {
  const hsize_t written = file_->rows("observed_data/x");
  if (piece.points.size() != std::min<hsize_t>(piece_points, file_->points.length - written)) {
    throw std::logic_error("a piece of a run has the wrong number of points");
  }
  hdf5::append_points(*file_, piece.points);
  if (written == 0 && !piece.measurements.empty())
    hdf5::create_measurements(*file_, file_->points, file_->measured);
  hdf5::append_measurements(*file_, piece.measurements);
  file_->append_texts(name_tables, piece.rows.names, written == 0);
  file_->append_texts(id_tables, piece.rows.ids, written == 0);
  file_->append_origins(piece.rows.origins, written == 0);
  if (written == 0 && !piece.alone.empty()) file_->create<std::uint32_t>("clusters/alone", {file_->points});
  file_->append("clusters/alone", piece.alone);
  if (!piece.labels.empty()) file_->append_labels(piece.labels, written == 0);
  file_->append_tallies(piece.links, piece.clusters);
}

void RunWriter::append(const RunHeader& header, std::size_t chain, const SetHistograms& sets) {
  write_set_histograms(*file_, header, chain, sets);
}

void RunWriter::commit() { file_->commit(); }

}  // namespace compclust

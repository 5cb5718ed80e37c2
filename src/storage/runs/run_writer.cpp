#include "storage/runs/run_writer.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>
#include <utility>

#include "storage/hdf5/joint_writer.hpp"
#include "storage/hdf5/pattern_tables.hpp"
#include "storage/runs/run_layout.hpp"

namespace compclust {
namespace {

std::vector<std::uint32_t> counted_from_one(std::vector<std::uint32_t> numbers) {
  for (std::uint32_t& number : numbers) ++number;
  return numbers;
}

/// The data sets that say where each piece's rows end, and those of which they say it.
constexpr std::array<std::pair<const char*, const char*>, 3> piece_ends{
    {{"pieces/link_end", "links/a"},
     {"pieces/cluster_end", "clusters/size"},
     {"pieces/member_end", "clusters/members"}}};

void append_tallies(hdf5::RowSink& file, const LinkRows& links, const ClusterRows& clusters) {
  file.append("links/a", counted_from_one(links.a));
  file.append("links/b", counted_from_one(links.b));
  file.append("links/count", links.counts);
  file.append("clusters/chain", counted_from_one(clusters.chain));
  file.append("clusters/size", clusters.size);
  file.append("clusters/count", clusters.count);
  file.append("clusters/inherited", clusters.inherited);
  file.append("clusters/members", counted_from_one(clusters.members));
}

void append_labels(hdf5::RowSink& file, const std::vector<std::vector<PointNumber>>& labels) {
  const std::size_t replicas = labels.size();
  std::vector<PointNumber> by_point(labels.front().size() * replicas);
  for (std::size_t replica = 0; replica < replicas; ++replica) {
    for (std::size_t point = 0; point < labels.front().size(); ++point)
      by_point[point * replicas + replica] = labels[replica].at(point) + 1;
  }
  file.append("state/label", by_point);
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
    create<std::uint32_t>("links/count",
                          {growing("link"), {.name = "chain", .length = chains, .is_whole = true}});
    number_axis("links/chain", chains);
    for (const char* path : {"clusters/chain", "clusters/size", "clusters/count", "clusters/inherited"})
      create<std::uint32_t>(path, {growing("cluster")});
    create<PointNumber>("clusters/members", {growing("member")});
  }

  /// The first piece shows which of these the run has.
  void create_optional_tables(const RunPiece& first) {
    if (!first.measurements.empty()) hdf5::create_measurements(*this, points, measured);
    if (!first.alone.empty()) create<std::uint32_t>("clusters/alone", {points});
    if (first.labels.empty()) return;
    create<PointNumber>("state/label",
                        {points, {.name = "replica", .length = first.labels.size(), .is_whole = true}});
  }

  void append_texts(const TextTables& tables, const std::vector<std::string>& texts) {
    if (texts.empty()) return;
    if (!has_table(tables.lengths)) {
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
    append(tables.piece_ends, std::vector<std::uint64_t>{rows(tables.bytes)});
  }

  void append_origins(const std::vector<RowOrigin>& origins) {
    if (origins.empty()) return;
    const bool is_first = !has_table("rows/line");
    std::vector<std::uint32_t> numbers(origins.size());
    if (is_first) create<std::uint32_t>("rows/line", {points});
    std::ranges::transform(origins, numbers.begin(), &RowOrigin::line);
    append("rows/line", numbers);
    if (!has_several_files) return;
    if (is_first) create<std::uint32_t>("rows/file", {points});
    std::ranges::transform(origins, numbers.begin(), &RowOrigin::file);
    append("rows/file", counted_from_one(numbers));
  }

  hdf5::Axis points;
  hdf5::Axis pieces;
  MeasuredParts measured;
  bool has_several_files;
};

/// What every rank knows of the points' way into the file.
struct RunWriter::Pieces {
  Communicator ranks;
  std::filesystem::path path;
  std::uint64_t points;
  std::uint64_t written = 0;
  std::optional<hdf5::JointWriter> tables{};

  /// The size of the piece that a rank gives next.
  [[nodiscard]] std::uint64_t due_from(int rank) const {
    const std::uint64_t first = std::min(points, written + std::uint64_t{piece_points} * rank);
    return std::min<std::uint64_t>(piece_points, points - first);
  }
};

RunWriter::RunWriter(const std::filesystem::path& path, const RunHeader& header,
                     const std::vector<ChainDraws>& draws, const Communicator& ranks)
    : pieces_(std::make_unique<Pieces>(Pieces{ranks, path, header.pattern.point_count})) {
  ranks.on_root([&] {
    file_ = std::make_unique<File>(path, header);
    write_run_draws(*file_, header, draws);
    hdf5::create_points(*file_, file_->points, !header.pattern.groups.empty());
    write_run_header(*file_, header);
    file_->attribute("pieces/points", piece_points);
    file_->create_tallies(header.settings.chains);
  });
}

RunWriter::~RunWriter() = default;

void RunWriter::append(const RunPiece& piece) {
  const Communicator& ranks = pieces_->ranks;
  if (piece.points.size() != pieces_->due_from(ranks.rank()))
    throw std::logic_error("a piece of a run has the wrong number of points");
  if (!pieces_->tables) {
    ranks.on_root([&] { file_->create_optional_tables(piece); });
    pieces_->tables.emplace(ranks, file_.get(), pieces_->path, pieces_->points <= piece_points);
  }
  hdf5::JointWriter& tables = *pieces_->tables;
  hdf5::append_points(tables, piece.points);
  hdf5::append_measurements(tables, piece.measurements);
  tables.append("clusters/alone", piece.alone);
  if (!piece.labels.empty()) append_labels(tables, piece.labels);
  append_tallies(tables, piece.links, piece.clusters);
  tables.end_round();
  ranks.on_root([&] {
    append(piece.rows);
    for (const auto& [index, table] : piece_ends) {
      if (pieces_->written == 0) file_->create<std::uint64_t>(index, {file_->pieces});
      std::vector<std::uint64_t> ends;
      for (int rank = 0; rank < ranks.size() && pieces_->due_from(rank) > 0; ++rank)
        ends.push_back(tables.rows_through(table, rank));
      file_->append(index, ends);
    }
  });
  pieces_->written += std::uint64_t{piece_points} * ranks.size();
  if (pieces_->written >= pieces_->points) tables.finish();
}

void RunWriter::append(const RowLabels& rows) {
  file_->append_texts(name_tables, rows.names);
  file_->append_texts(id_tables, rows.ids);
  file_->append_origins(rows.origins);
}

void RunWriter::append(const RunHeader& header, std::size_t chain, const SetHistograms& sets) {
  write_set_histograms(*file_, header, chain, sets);
}

void RunWriter::sync() {
  if (pieces_->tables) pieces_->tables->sync();
}

void RunWriter::close() { file_->close(); }

void RunWriter::commit() { file_->commit(); }

}  // namespace compclust

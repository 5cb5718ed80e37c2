#include "storage/hdf5/joint_writer.hpp"

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "storage/hdf5/chunk_frame.hpp"

namespace compclust::hdf5 {

struct JointWriter::Chunk {
  const std::string* path;
  Table* table;
  std::uint64_t start;  ///< In the bytes of its data set; likewise `end`.
  std::uint64_t end;
  int holder;
  std::vector<std::byte> bytes{};  ///< On the holder.

  [[nodiscard]] bool is_full() const { return end - start == table->layout.chunk_bytes(); }
};

namespace {

/// Few enough to stay in the cache, and for ranks that share a lock on the file to take turns.
constexpr std::size_t bytes_a_write = std::size_t{128} << 10;

int rank_with_byte(const std::vector<std::uint64_t>& starts, std::uint64_t byte) {
  return static_cast<int>(std::ranges::upper_bound(starts, byte) - starts.begin()) - 1;
}

}  // namespace

JointWriter::JointWriter(const Communicator& ranks, Writer* file, std::filesystem::path name, bool alone)
    : ranks_(ranks), file_(file), name_(std::move(name)), loads_(ranks.size()) {
  std::vector<std::string> paths;
  std::vector<ChunkLayout> layouts;
  if (ranks_.is_root()) {
    for (const auto& [path, layout] : file_->empty_tables()) {
      paths.push_back(path);
      layouts.push_back(layout);
    }
  }
  ranks_.broadcast(paths);
  ranks_.broadcast(layouts);
  for (std::size_t at = 0; at < paths.size(); ++at) tables_[paths[at]].layout = layouts[at];
  open_file(alone || ranks_.size() == 1);
}

void JointWriter::open_file(bool alone) {
  shared_.emplace(ranks_.is_root() ? file_->pending().descriptor() : -1);
  if (!alone) {
    const double page = ranks_.max(static_cast<double>(::sysconf(_SC_PAGESIZE)));
    FileMark mark;
    std::string path;
    ranks_.on_root([&] {
      file_->channel().keep_writers_apart(static_cast<haddr_t>(page));
      mark = shared_->mark(file_->channel().set_aside(sizeof mark.value));
      path = std::filesystem::absolute(file_->pending().present_path());
    });
    ranks_.broadcast(mark);
    ranks_.broadcast(path);
    if (!ranks_.is_root()) shared_.emplace(path, mark);
  }
  reaches_file_ = ranks_.gather(std::vector<std::uint8_t>{shared_->is_open()});
}

void JointWriter::append_rows(const std::string& path, hid_t /*type*/, std::span<const std::byte> values) {
  std::vector<std::byte>& waiting = tables_.at(path).waiting;
  waiting.insert(waiting.end(), values.begin(), values.end());
}

std::uint64_t JointWriter::rows_through(const std::string& path, int rank) const {
  const Table& table = tables_.at(path);
  return table.starts[rank + 1] / table.layout.row_bytes;
}

void JointWriter::end_round() {
  std::vector<Chunk> chunks = plan_chunks();
  assemble(chunks);
  for (auto& [path, table] : tables_) table.waiting.clear();
  for (Chunk& chunk : chunks) {
    if (!chunk.is_full()) chunk.table->waiting.assign(chunk.bytes.begin(), chunk.bytes.end());
  }
  std::erase_if(chunks, [](const Chunk& chunk) { return !chunk.is_full(); });
  // So each rank's chunks lie end to end in the file.
  std::ranges::stable_sort(chunks, {}, &Chunk::holder);
  write(chunks, place(chunks));
}

/// Of the ranks that have a part of the chunk, the one that has had least to write.
int JointWriter::choose_holder(const Table& table, std::uint64_t start) {
  const std::uint64_t size = table.layout.chunk_bytes();
  const auto least = std::min_element(loads_.begin() + rank_with_byte(table.starts, start),
                                      loads_.begin() + rank_with_byte(table.starts, start + size - 1) + 1);
  *least += size;
  return static_cast<int>(least - loads_.begin());
}

/// Rows that do not fill a chunk go to the first rank, and wait there.
std::vector<JointWriter::Chunk> JointWriter::plan_chunks() {
  std::vector<std::uint64_t> lengths;
  lengths.reserve(tables_.size());
  for (const auto& [path, table] : tables_) lengths.push_back(table.waiting.size());
  lengths = ranks_.all_gather(lengths);

  std::vector<Chunk> chunks;
  std::size_t column = 0;
  for (auto& [path, table] : tables_) {
    const std::uint64_t size = table.layout.chunk_bytes();
    table.starts.assign(1, table.chunks * size);
    for (std::size_t at = column++; at < lengths.size(); at += tables_.size())
      table.starts.push_back(table.starts.back() + lengths[at]);
    const std::uint64_t end = table.starts.back();
    std::uint64_t start = table.starts.front();
    for (; start + size <= end; start += size)
      chunks.push_back({&path, &table, start, start + size, choose_holder(table, start)});
    if (start < end) chunks.push_back({&path, &table, start, end, 0});
    table.chunks = start / size;
  }
  return chunks;
}

void JointWriter::assemble(std::vector<Chunk>& chunks) const {
  const int self = ranks_.rank();
  std::vector<Message> sends;
  std::vector<Message> receives;
  for (Chunk& chunk : chunks) {
    const std::vector<std::uint64_t>& starts = chunk.table->starts;
    // The part of the chunk that `rank` has, among bytes that begin at `origin`.
    const auto part = [&](int rank, std::span<std::byte> bytes, std::uint64_t origin) {
      const std::uint64_t first = std::max(chunk.start, starts[rank]);
      const std::uint64_t last = std::min(chunk.end, starts[rank + 1]);
      return first < last ? bytes.subspan(first - origin, last - first) : std::span<std::byte>();
    };
    const std::span<std::byte> mine = part(self, chunk.table->waiting, starts[self]);
    if (chunk.holder != self) {
      if (!mine.empty()) sends.push_back({chunk.holder, mine});
      continue;
    }
    chunk.bytes.resize(chunk.end - chunk.start);
    for (int rank = rank_with_byte(starts, chunk.start); starts[rank] < chunk.end; ++rank) {
      const std::span<std::byte> room = part(rank, chunk.bytes, chunk.start);
      if (rank == self) std::ranges::copy(mine, room.begin());
      if (rank != self && !room.empty()) receives.push_back({rank, room});
    }
  }
  ranks_.exchange(sends, receives);
}

std::vector<ChunkPlace> JointWriter::place(const std::vector<Chunk>& chunks) const {
  std::vector<ChunkPlace> places;
  ranks_.together([&] {
    check_writes();
    if (!ranks_.is_root()) return;
    for (const auto& [path, table] : tables_) file_->extend(path, table.chunks * table.layout.chunk_rows);
    places.reserve(chunks.size());
    for (const Chunk& chunk : chunks) {
      places.push_back(file_->place_chunk(*chunk.path, chunk.start / chunk.table->layout.row_bytes,
                                          reaches_file_[chunk.holder] != 0 ? chunk.holder : 0));
    }
  });
  ranks_.broadcast(places);
  return places;
}

void JointWriter::write(const std::vector<Chunk>& chunks, const std::vector<ChunkPlace>& places) {
  const int self = ranks_.rank();
  std::uint64_t address = 0;
  const auto flush = [&] {
    shared_->write(frames_, address);
    frames_.clear();
  };
  for (std::size_t at = 0; at < chunks.size(); ++at) {
    const Chunk& chunk = chunks[at];
    const ChunkPlace& spot = places[at];
    if (chunk.holder != self && spot.writer != self) continue;
    if (chunk.holder != spot.writer || spot.address != address + frames_.size() ||
        frames_.size() >= bytes_a_write) {
      flush();
      address = spot.address;
    }
    if (chunk.holder != self) {
      frames_.resize(framed_size(chunk.end - chunk.start));
      ranks_.exchange({}, std::vector<Message>{{chunk.holder, frames_}});
      continue;
    }
    append_framed(chunk.bytes, frames_);
    if (spot.writer == self) continue;
    ranks_.exchange(std::vector<Message>{{spot.writer, frames_}}, {});
    frames_.clear();
  }
  flush();
}

void JointWriter::check_writes() const {
  if (shared_->error() != 0) fail_write(name_, shared_->error());
}

void JointWriter::finish() {
  ranks_.together([&] {
    check_writes();
    if (!ranks_.is_root()) return;
    for (const auto& [path, table] : tables_) file_->append_stored(path, table.waiting);
  });
}

void JointWriter::sync() {
  shared_->sync();
  check_writes();
  shared_.reset();
}

}  // namespace compclust::hdf5

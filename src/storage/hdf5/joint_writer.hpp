#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "parallel/communicator.hpp"
#include "storage/files/shared_file.hpp"
#include "storage/hdf5/writer.hpp"

namespace compclust::hdf5 {

/// Lets all ranks fill the long data sets of the first rank's Writer, with a serial HDF5.
///
/// The first rank only has HDF5 set room aside for each chunk. The rank that has the chunk's rows adds the
/// checksums and writes it there, or hands it to the first if it cannot reach the file.
/// All but the members of RowSink, rows_through() and sync() are collective, and fail on all ranks alike.
class JointWriter final : public RowSink {
 public:
  /// Takes over the data sets that have no rows yet. Only the first rank has a `file`; `name` is for
  /// messages. With `alone`, no other rank opens it.
  JointWriter(const Communicator& ranks, Writer* file, std::filesystem::path name, bool alone);

  [[nodiscard]] bool has_table(const std::string& path) const override { return tables_.contains(path); }
  /// Writes what the ranks have appended since the last round, in their order.
  void end_round();
  /// The rows of a data set up to the last of those that `rank` gave in that round.
  [[nodiscard]] std::uint64_t rows_through(const std::string& path, int rank) const;
  void finish();
  /// Waits until what this rank wrote is on the disk. Once all have, the Writer may be committed.
  void sync();

 private:
  struct Table {
    ChunkLayout layout;
    std::uint64_t chunks = 0;  ///< Those that are written.
    /// On the first rank they follow on from those, and so start with what earlier rounds left over.
    std::vector<std::byte> waiting{};
    /// For the last round, where each rank's bytes start in the data set, and where the last one's end.
    std::vector<std::uint64_t> starts{};
  };
  struct Chunk;

  void append_rows(const std::string& path, hid_t type, std::span<const std::byte> values) override;
  void open_file(bool alone);
  std::vector<Chunk> plan_chunks();
  int choose_holder(const Table& table, std::uint64_t start);
  void assemble(std::vector<Chunk>& chunks) const;
  [[nodiscard]] std::vector<ChunkPlace> place(const std::vector<Chunk>& chunks) const;
  void write(const std::vector<Chunk>& chunks, const std::vector<ChunkPlace>& places);
  void check_writes() const;

  Communicator ranks_;
  Writer* file_;
  std::filesystem::path name_;
  std::map<std::string, Table> tables_;
  std::optional<SharedFile> shared_;
  std::vector<std::uint8_t> reaches_file_;  ///< By rank, on the first.
  std::vector<std::uint64_t> loads_;        ///< By rank, the bytes of the chunks that it has held.
  std::vector<std::byte> frames_;
};

}  // namespace compclust::hdf5

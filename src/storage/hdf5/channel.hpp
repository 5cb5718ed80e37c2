#pragma once

#include <optional>

#include "storage/hdf5/handle.hpp"

namespace compclust::hdf5 {

/// Where a chunk belongs in the file, and the rank that is to write it.
struct ChunkPlace {
  std::uint64_t address = 0;
  int writer = 0;
};

/// Lets HDF5 work on a descriptor that we opened. It must outlive the file that is opened through it.
///
/// HDF5's own driver takes file locks, which some cluster file systems refuse. And after a failed write
/// HDF5 cannot close the file and crashes at exit, so this driver hides that failure and keeps it for us.
class Channel {
 public:
  explicit Channel(int descriptor);
  ~Channel();
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  /// For H5Fcreate or H5Fopen.
  [[nodiscard]] hid_t access() const { return access_.get(); }
  /// The errno of the first read or write that failed, or 0.
  [[nodiscard]] int error() const { return state_.error; }

  /// HDF5 leaks what it read of a damaged file, and would print a riddle about that at exit.
  static void stay_quiet();

  /// From now on no two writers get room in one page of this size, since a node may write back whole pages.
  void keep_writers_apart(haddr_t page) { state_.page = page; }
  /// Room that HDF5 will never use.
  [[nodiscard]] haddr_t set_aside(hsize_t size) { return state_.allocate(size, 0); }
  /// Enters a chunk of `size` bytes in its data set's index, but writes none of them. The place's writer is
  /// the one asked for, or else 0. Nothing if HDF5 failed.
  [[nodiscard]] std::optional<ChunkPlace> place_chunk(hid_t data, const Shape& start, std::size_t size,
                                                      int writer);

  /// What the driver works with.
  struct State {
    int descriptor = -1;
    int error = 0;
    haddr_t allocated = 0;
    haddr_t page = 1;
    ChunkPlace newest{};                ///< The room that was last given out.
    std::vector<std::byte> stand_in{};  ///< For the bytes of a chunk that is being placed.
    int placing_for = 0;
    std::optional<ChunkPlace> placed{};

    haddr_t allocate(hsize_t size, int writer);
  };

 private:
  State state_;
  Handle driver_;
  Handle access_;
};

}  // namespace compclust::hdf5

#pragma once

#include "storage/hdf5/handle.hpp"

namespace compclust::hdf5 {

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

  struct State {
    int descriptor = -1;
    int error = 0;
  };

 private:
  State state_;
  Handle driver_;
  Handle access_;
};

}  // namespace compclust::hdf5

#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "storage/files/descriptor.hpp"

namespace compclust {

/// Random bytes in an unused part of a file. They tell it from one of the same name on another node's disk.
struct FileMark {
  std::uint64_t address = 0;
  std::uint64_t value = 0;
};

/// One of several processes' ways into a file, of which each writes pages of its own.
class SharedFile {
 public:
  /// For the process that made the file and keeps `descriptor` open.
  explicit SharedFile(int descriptor) : descriptor_(descriptor) {}
  /// For the others. It is not open unless `path` leads to the marked file, on a kind of file system that is
  /// known to merge the writes of several nodes.
  SharedFile(const std::filesystem::path& path, const FileMark& mark);

  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  [[nodiscard]] FileMark mark(std::uint64_t address);
  /// Does not wait for the disk, but sets it going, and gives back the memory of what has got there.
  void write(std::span<const std::byte> bytes, std::uint64_t address);
  void sync();
  /// The errno of the first write or sync that failed, or 0.
  [[nodiscard]] int error() const { return error_; }

 private:
  Descriptor opened_;
  int descriptor_ = -1;
  int error_ = 0;
  std::size_t cached_bytes_ = 0;
};

}  // namespace compclust

#include "storage/files/shared_file.hpp"

#include <fcntl.h>
#include <sys/vfs.h>

#include <algorithm>
#include <array>
#include <random>

namespace compclust {
namespace {

constexpr std::size_t most_cached_bytes = std::size_t{16} << 20;

/// Others, such as AFS and many under FUSE, may keep only one node's version of a file.
bool merges_writes(int descriptor) {
  constexpr std::array<std::uint32_t, 11> kinds{
      0xEF53,      // ext4
      0x58465342,  // XFS
      0x9123683E,  // Btrfs
      0x2FC12FC1,  // ZFS
      0x01021994,  // tmpfs
      0x794C7630,  // overlayfs
      0x6969,      // NFS
      0x0BD00BD0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0x00C36400,  // CephFS
  };
  struct statfs system {};
  return ::fstatfs(descriptor, &system) == 0 &&
         std::ranges::find(kinds, static_cast<std::uint32_t>(system.f_type)) != kinds.end();
}

}  // namespace

SharedFile::SharedFile(const std::filesystem::path& path, const FileMark& mark)
    : opened_(::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW)) {
  survive_file_size_limit();
  std::uint64_t found = 0;
  if (opened_ && merges_writes(opened_.get()) &&
      ::pread(opened_.get(), &found, sizeof found, static_cast<off_t>(mark.address)) == sizeof found &&
      found == mark.value) {
    descriptor_ = opened_.get();
  }
}

FileMark SharedFile::mark(std::uint64_t address) {
  std::random_device chance;
  const FileMark mark{address, std::uint64_t{chance()} << 32 | chance() | 1};
  write(std::as_bytes(std::span(&mark.value, 1)), address);
  sync();  // Other nodes see only what is synced.
  return mark;
}

void SharedFile::write(std::span<const std::byte> bytes, std::uint64_t address) {
  if (error_ != 0 || bytes.empty()) return;
  error_ = write_all(descriptor_, {reinterpret_cast<const char*>(bytes.data()), bytes.size()}, address);
  cached_bytes_ += bytes.size();
  if (cached_bytes_ < most_cached_bytes) return;
  ::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_DONTNEED);
  cached_bytes_ = 0;
}

void SharedFile::sync() {
  if (error_ == 0 && is_open()) error_ = sync_to_disk(descriptor_);
}

}  // namespace compclust

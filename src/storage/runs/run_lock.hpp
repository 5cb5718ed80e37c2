#pragma once

#include <chrono>
#include <filesystem>
#include <memory>

namespace compclust {

/// The right to write a run file, held by one process for its lifetime.
///
/// It is a hidden file beside the run file that names its holder and carries a heartbeat. It does not use
/// flock, which shared file systems may lack, confine to one node, or keep for a node that has died.
class RunLock {
 public:
  /// Throws InputError when the place cannot be written or a live job holds the lock. A holder on another
  /// node counts as dead once its heartbeat has stood still for `silence`.
  explicit RunLock(const std::filesystem::path& path,
                   std::chrono::milliseconds silence = std::chrono::seconds(10));
  ~RunLock();
  RunLock(const RunLock&) = delete;
  RunLock& operator=(const RunLock&) = delete;

  /// Throws if another job has taken the lock, as it may while this one is suspended. Call before each save.
  void confirm() const;

 private:
  class Claim;
  std::unique_ptr<Claim> claim_;
};

}  // namespace compclust

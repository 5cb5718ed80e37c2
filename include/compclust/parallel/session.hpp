#pragma once

#include <memory>
#include <string_view>

namespace compclust {

/// Keeps MPI running for its lifetime when the process was started by mpirun or srun, and does nothing
/// otherwise. Make one at the top of main, unless your program starts MPI itself.
class Session {
 public:
  Session();
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// True on the one rank that should print.
  [[nodiscard]] bool is_root() const;

  /// Writes `message` to standard error, once if every rank calls this, and returns `status`.
  /// When the other ranks do not call it within seconds, it ends the whole job with that status.
  [[nodiscard]] int fail(std::string_view message, int status) const;

 private:
  struct Runtime;
  std::unique_ptr<Runtime> runtime_;
};

}  // namespace compclust

#pragma once

#include <optional>

#include "compclust/sampler/sampler_options.hpp"
#include "parallel/communicator.hpp"
#include "storage/runs/run_lock.hpp"
#include "storage/runs/run_reader.hpp"

namespace compclust {

/// A job's claim on its run file, and what that held before. Only the first rank touches the file.
class RunFile {
 public:
  /// Collective. Throws InputError if the file is in the way, in use, damaged or cannot be written.
  RunFile(const Communicator& world, const RunFileOptions& options);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// On every rank.
  [[nodiscard]] bool resumes() const { return resumes_; }
  /// The run to resume, on the first rank until release_saved(); else null.
  [[nodiscard]] const RunReader* saved() const { return saved_ ? &*saved_ : nullptr; }
  void release_saved() { saved_.reset(); }
  /// On the first rank. Throws if another job has taken the file.
  void confirm_claim() const { lock_->confirm(); }

 private:
  std::filesystem::path path_;
  std::optional<RunLock> lock_;
  std::optional<RunReader> saved_;
  bool resumes_ = false;
};

}  // namespace compclust

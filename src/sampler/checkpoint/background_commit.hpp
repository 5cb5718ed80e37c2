#pragma once

#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <utility>

#include "sampler/checkpoint/run_file.hpp"
#include "storage/runs/run_writer.hpp"

namespace compclust {

/// Takes a written checkpoint to the disk, and then to its name, while the sampling goes on. Its threads call
/// neither MPI nor HDF5. Every member that is not const is collective, and fails on all ranks alike.
class BackgroundCommit {
 public:
  explicit BackgroundCommit(Communicator world) : world_(std::move(world)) {}

  /// After finish(). `seconds` are those that the writing took. `file` must outlive the commit.
  void start(std::unique_ptr<RunWriter> writer, const RunFile& file, double seconds);
  /// Goes on to the next stage if all ranks are through this one. It never waits for the disk.
  void tend();
  void finish();

  /// What the last finished save took in all.
  [[nodiscard]] std::optional<double> last_seconds() const { return last_seconds_; }

 private:
  void begin_stage(std::function<void()> work);
  void end_stage();

  Communicator world_;
  const RunFile* file_ = nullptr;
  std::unique_ptr<RunWriter> writer_;
  std::future<double> stage_;  ///< Gives its seconds. It uses the writer, so it must go first.
  bool is_synced_ = false;
  double seconds_ = 0;
  std::optional<double> last_seconds_;
};

}  // namespace compclust

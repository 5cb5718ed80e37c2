#include "sampler/checkpoint/background_commit.hpp"

#include <chrono>

#include "sampler/clock/stopwatch.hpp"

namespace compclust {

void BackgroundCommit::start(std::unique_ptr<RunWriter> writer, const RunFile& file, double seconds) {
  world_.on_root([&] { writer->close(); });
  writer_ = std::move(writer);
  file_ = &file;
  seconds_ = seconds;
  is_synced_ = false;
  begin_stage([this] { writer_->sync(); });
}

void BackgroundCommit::tend() {
  if (writer_ && !world_.any(stage_.wait_for(std::chrono::seconds(0)) == std::future_status::timeout))
    end_stage();
}

void BackgroundCommit::finish() {
  while (writer_) end_stage();
}

/// Where no thread can be had, the work is left for end_stage().
void BackgroundCommit::begin_stage(std::function<void()> work) {
  stage_ = std::async(std::launch::async | std::launch::deferred, [work = std::move(work)] {
    const Stopwatch clock;
    work();
    return clock.seconds();
  });
}

void BackgroundCommit::end_stage() {
  double seconds = 0;
  world_.together([&] { seconds = stage_.get(); });
  seconds_ += world_.max(seconds);
  if (std::exchange(is_synced_, true)) {
    writer_.reset();
    last_seconds_ = seconds_;
    return;
  }
  // The rename frees the older file, which takes long too.
  begin_stage([this] {
    if (!world_.is_root()) return;
    file_->confirm_claim();
    writer_->commit();
  });
}

}  // namespace compclust

#include "sampler/run/job.hpp"

#include <algorithm>
#include <array>

#include "compclust/error.hpp"
#include "sampler/clock/stopwatch.hpp"

namespace compclust {

namespace {

/// Between two meetings of all ranks: short enough to answer SIGTERM before mpirun's SIGKILL.
constexpr double batch_seconds = 0.15;
constexpr double default_checkpoint_seconds = 60;
/// By default, saving takes at most one part in this many of the time.
constexpr double run_time_per_save_time = 20;

/// A generous guess, until a save has been timed.
double guess_save_seconds(const RunHeader& header, int ranks) {
  constexpr double on_the_disk = 5e-7;
  constexpr double on_the_ranks = 1e-6;
  return 0.1 + (on_the_disk + on_the_ranks / ranks) * header.pattern.point_count * header.settings.chains;
}

}  // namespace

void check_times(const RunFileOptions& options) {
  if (!(options.checkpoint_every.value_or(0) >= 0))
    throw InputError("--checkpoint-every must not be negative");
  if (!(options.max_time.value_or(0) >= 0)) throw InputError("--max-time must not be negative");
}

StopReason carry_out(Run& run, const RunFile& file, const RunFileOptions& options, const StopRequest& stop,
                     const std::function<void(const RunHeader&)>& report) {
  const bool saves = !file.path().empty();
  const double guess = saves ? guess_save_seconds(run.header(), run.world().size()) : 0;
  Stopwatch since_save;
  std::uint64_t batch = 1;
  StopReason reason = StopReason::none;
  while (!run.is_finished() && reason == StopReason::none) {
    const std::uint64_t steps_before = run.header().progress.sweeps;
    const Stopwatch clock;
    run.advance(batch);
    report(run.header());

    run.commit().tend();
    const std::optional<double> save_seconds = run.commit().last_seconds();
    const double interval = options.checkpoint_every.value_or(
        std::max(default_checkpoint_seconds, run_time_per_save_time * save_seconds.value_or(0)));
    // The most urgent rank decides for all. The last save may have to wait for one that is under way.
    std::array votes{static_cast<double>(stop.poll(2 * save_seconds.value_or(guess) + clock.seconds())),
                     since_save.seconds() - interval, clock.seconds()};
    run.world().max(votes);
    reason = static_cast<StopReason>(static_cast<int>(votes[0]));
    const double steps_a_second =
        static_cast<double>(run.header().progress.sweeps - steps_before) / std::max(votes[2], 1e-9);
    const double seconds = std::min(batch_seconds, options.checkpoint_every.value_or(batch_seconds));
    batch = static_cast<std::uint64_t>(
        std::clamp(steps_a_second * seconds, 1.0, std::min(4.0 * static_cast<double>(batch), 1e6)));
    if (saves && votes[1] >= 0 && !run.is_finished() && reason == StopReason::none) {
      run.save(file, RunStatus::running);
      since_save.lap();
    }
  }
  if (saves) run.save(file, run.is_finished() ? run.header().progress.status : RunStatus::stopped);
  return run.is_finished() ? StopReason::none : reason;
}

}  // namespace compclust

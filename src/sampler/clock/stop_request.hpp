#pragma once

#include <memory>
#include <optional>

#include "sampler/clock/stopwatch.hpp"

namespace compclust {

/// In rising order of urgency, so that ranks agree by taking the largest.
enum class StopReason { none, time_limit, slurm_deadline, signal };

/// Tells one rank when to save and stop. It never communicates.
class StopRequest {
 public:
  /// `max_seconds` counts from the start of the process. With `handle_signals`, SIGUSR1, SIGINT and SIGTERM
  /// ask for a stop until this object is destroyed. Inside a SLURM job, the job's own end is a limit too.
  StopRequest(std::optional<double> max_seconds, bool handle_signals);
  ~StopRequest();
  StopRequest(const StopRequest&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;

  /// Reads a flag and a clock. A time limit is reached once less than `seconds_needed_to_save` of it remains.
  [[nodiscard]] StopReason poll(double seconds_needed_to_save) const;

 private:
  class Handlers;
  std::unique_ptr<Handlers> handlers_;
  Stopwatch since_made_;
  double time_limit_;  ///< In seconds after it was made, or infinite; likewise slurm_deadline_.
  double slurm_deadline_;
};

/// For a library call, whose limit should count from the call: add this to it.
[[nodiscard]] double seconds_since_process_start();

}  // namespace compclust

#include "sampler/clock/stop_request.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <limits>

#include "sampler/clock/slurm.hpp"

namespace compclust {
namespace {

constexpr double no_limit = std::numeric_limits<double>::infinity();
constexpr std::array stop_signals{SIGUSR1, SIGINT, SIGTERM};

const Stopwatch since_process_start;
std::atomic<bool> signal_arrived = false;

/// Leaves the job's script time to requeue it: a tenth of what is left, and at most a minute.
double slurm_deadline() {
  const std::optional<double> left = slurm_seconds_left();
  return left ? *left - std::min(*left / 10, 60.0) : no_limit;
}

}  // namespace

class StopRequest::Handlers {
 public:
  Handlers() {
    signal_arrived = false;
    struct sigaction note {};
    note.sa_handler = [](int) { signal_arrived = true; };
    note.sa_flags = SA_RESTART;
    for (std::size_t at = 0; at < stop_signals.size(); ++at)
      ::sigaction(stop_signals[at], &note, &before_[at]);
  }
  ~Handlers() {
    for (std::size_t at = 0; at < stop_signals.size(); ++at)
      ::sigaction(stop_signals[at], &before_[at], nullptr);
  }

 private:
  std::array<struct sigaction, stop_signals.size()> before_{};
};

StopRequest::StopRequest(std::optional<double> max_seconds, bool handle_signals)
    : handlers_(handle_signals ? std::make_unique<Handlers>() : nullptr),
      time_limit_(max_seconds.value_or(no_limit) - seconds_since_process_start()),
      slurm_deadline_(slurm_deadline()) {}

StopRequest::~StopRequest() = default;

StopReason StopRequest::poll(double seconds_needed_to_save) const {
  if (handlers_ && signal_arrived) return StopReason::signal;
  const double saved_by = since_made_.seconds() + seconds_needed_to_save;
  if (saved_by >= slurm_deadline_) return StopReason::slurm_deadline;
  return saved_by >= time_limit_ ? StopReason::time_limit : StopReason::none;
}

double seconds_since_process_start() { return since_process_start.seconds(); }

}  // namespace compclust
